# tps_unite_folders(TARGET SOURCE...)
#
# Compiles the sources of each folder as one unit. Most of the time of the compiler and of clang-tidy
# goes into headers, and calls within a layer can be inlined. So private names must differ within a folder.
function(tps_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  # Highway includes a kernel once for each instruction set.
  list(FILTER ARGN EXCLUDE REGEX "_kernel.cc$")
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# tps_layer(NAME [PUBLIC targets...] [PRIVATE targets...])
#
# Makes the library tps_NAME from the sources in the folder NAME, or in the current folder if it
# has that name. Its headers are "tps/NAME/...". Each layer has an include root of its own, so a
# header of a layer that is not linked is not found.
function(tps_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "" "PUBLIC;PRIVATE")
  set(folder ${CMAKE_CURRENT_SOURCE_DIR})
  if(IS_DIRECTORY ${folder}/${name})
    set(folder ${folder}/${name})
  endif()

  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/tps)
  file(CREATE_LINK ${folder} ${root}/tps/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_library(tps_${name} STATIC ${sources})
  tps_unite_folders(tps_${name} ${sources})
  target_include_directories(tps_${name} PUBLIC ${root})
  target_link_libraries(tps_${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
  set_property(GLOBAL APPEND PROPERTY TPS_LAYERS tps_${name})
endfunction()
