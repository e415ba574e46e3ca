# Writes built_in_protocols() to the file `source`, for the protocols named in `built_in` and in
# `own`. The code of each own protocol NAME is in the file `library_NAME`.
# It is included by tps's own build, and run as a script by tps_add_tools().
foreach(name IN LISTS built_in own)
  string(APPEND declarations
         "namespace ${name} { std::unique_ptr<ProtocolFactory> configure(Parameters&); }\n")
  if(DEFINED library_${name})
    file(SHA256 "${library_${name}}" hash)
    string(APPEND rows "{\"${name}\", [](Parameters& parameters) {\n"
                       "  auto factory = ${name}::configure(parameters);\n"
                       "  factory->code_hash = \"${hash}\";\n"
                       "  return factory;\n}},\n")
  else()
    string(APPEND rows "{\"${name}\", ${name}::configure}, ")
  endif()
endforeach()
file(CONFIGURE OUTPUT "${source}" CONTENT [[
#include "tps/routing/registry.h"
namespace tps {
@declarations@
ProtocolRegistry built_in_protocols() { return {@rows@}; }
}
]] @ONLY)
