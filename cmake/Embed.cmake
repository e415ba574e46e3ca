# tps_embed(TARGET NAME FILES...)
#
# Gives the target the function `std::string_view tps::embedded::NAME()`, which returns the files'
# contents one after another. The build runs this same file as a script to write it.
function(tps_embed target name)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded_${name}.cc)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} "-DFILES=${ARGN}" -DSOURCE=${source}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  target_sources(${target} PRIVATE ${source})
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  foreach(file ${FILES})
    file(READ ${file} digits HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
    string(APPEND all_bytes "${bytes}\n")
  endforeach()
  file(WRITE ${SOURCE} "#include <string_view>
namespace tps::embedded {
std::string_view ${NAME}() {
  static constexpr unsigned char kBytes[] = {${all_bytes}};
  return {reinterpret_cast<const char*>(kBytes), sizeof kBytes};
}
}
")
endif()
