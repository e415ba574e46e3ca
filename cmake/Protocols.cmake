# Every folder NAME in src/routing is a protocol, and defines tps::NAME::configure. This writes the
# function that registers them all, so that adding a protocol edits no list.
function(tps_register_protocols target folder)
  file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${folder} ${folder}/*)
  foreach(name ${entries})
    if(IS_DIRECTORY ${folder}/${name})
      string(APPEND declarations
             "namespace ${name} { std::unique_ptr<ProtocolFactory> configure(Parameters&); }\n")
      string(APPEND rows "{\"${name}\", ${name}::configure}, ")
    endif()
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/built_in_protocols.cc)
  file(CONFIGURE OUTPUT ${source} CONTENT [[
#include "tps/routing/registry.h"
namespace tps {
@declarations@
ProtocolRegistry built_in_protocols() { return {@rows@}; }
}
]] @ONLY)
  target_sources(${target} PRIVATE ${source})
endfunction()
