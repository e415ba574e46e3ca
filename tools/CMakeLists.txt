set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_library(tps_tool_support STATIC amounts.cc command_line.cc console.cc interruption.cc tool.cc)
target_link_libraries(tps_tool_support PUBLIC tps_output PRIVATE CLI11::CLI11)
target_compile_options(tps_tool_support PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(tps_tool_support PRIVATE TPS_VERSION="${PROJECT_VERSION}")

foreach(tool tpsgen tpsrun tpsdiff)
  add_executable(${tool} ${tool}.cc)
  target_link_libraries(${tool} PRIVATE tps_tool_support)
endforeach()
