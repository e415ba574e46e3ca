# What `cmake --install` and the package hold. No installed file names the place where it lies.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Installs the headers that `file` includes, directly or not. All others stay private.
function(tps_install_includes file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(STRINGS ${file} lines REGEX "^#include \"tps/")
  foreach(line ${lines})
    string(REGEX MATCH "tps/([a-z]+)/[^\"]+" header "${line}")
    file(REAL_PATH ${PROJECT_BINARY_DIR}/include/${CMAKE_MATCH_1}/${header} source)
    get_property(installed GLOBAL PROPERTY TPS_INSTALLED_HEADERS)
    if(NOT header IN_LIST installed)
      set_property(GLOBAL APPEND PROPERTY TPS_INSTALLED_HEADERS ${header})
      cmake_path(GET header PARENT_PATH folder)
      install(FILES ${source} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
      tps_install_includes(${source})
    endif()
  endforeach()
endfunction()

install(FILES include/tps/protocol.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tps)
tps_install_includes(${PROJECT_SOURCE_DIR}/include/tps/protocol.h)

# One library of all layers, without the list of protocols: tps_add_tools() writes a longer one.
add_library(tps STATIC)
get_property(layers GLOBAL PROPERTY TPS_LAYERS)
foreach(part ${layers} tps_tool_support)
  target_sources(tps PRIVATE $<FILTER:$<TARGET_OBJECTS:${part}>,EXCLUDE,built_in_protocols>)
  add_dependencies(tps ${part})
endforeach()
set_target_properties(tps PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(tps INTERFACE cxx_std_20)
target_compile_options(tps INTERFACE -ffp-contract=off)
install(TARGETS tps EXPORT tps INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

foreach(tool tpsgen tpsrun tpsdiff)
  add_library(${tool}_main STATIC $<TARGET_OBJECTS:${tool}>)
  add_dependencies(${tool}_main ${tool})
  set_target_properties(${tool}_main PROPERTIES LINKER_LANGUAGE CXX)
  target_link_libraries(${tool}_main INTERFACE tps)
  install(TARGETS ${tool}_main EXPORT tps DESTINATION ${CMAKE_INSTALL_LIBDIR}/tps)
  # Where MPI is a module of the cluster's, the tools must find it without that module.
  set_target_properties(${tool} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${tool})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tps)
get_property(built_in GLOBAL PROPERTY TPS_PROTOCOLS)
configure_file(cmake/package/tpsConfig.cmake.in package/tpsConfig.cmake @ONLY)
write_basic_package_version_file(package/tpsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT tps NAMESPACE tps:: FILE tpsTargets.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/package/tpsConfig.cmake
              ${PROJECT_BINARY_DIR}/package/tpsConfigVersion.cmake
              cmake/package/Libraries.cmake cmake/package/WriteRegistry.cmake
        DESTINATION ${package_folder})

install(DIRECTORY scenarios examples DESTINATION ${CMAKE_INSTALL_DATADIR}/tps
        PATTERN .tps-store EXCLUDE PATTERN build EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
