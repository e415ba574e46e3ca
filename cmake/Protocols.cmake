# Every folder NAME in src/routing is a protocol, and defines tps::NAME::configure. This writes the
# function that registers them all, so that adding a protocol edits no list.
function(tps_register_protocols target folder)
  file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${folder} ${folder}/*)
  foreach(name ${entries})
    if(IS_DIRECTORY ${folder}/${name})
      list(APPEND built_in ${name})
    endif()
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/built_in_protocols.cc)
  include(${PROJECT_SOURCE_DIR}/cmake/package/WriteRegistry.cmake)
  target_sources(${target} PRIVATE ${source})
  set_property(GLOBAL PROPERTY TPS_PROTOCOLS ${built_in})
endfunction()
