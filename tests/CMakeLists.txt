find_package(GTest CONFIG REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)
include(GoogleTest)
set(TPS_TEST_TIMEOUT 300 CACHE STRING "Seconds after which a test is taken to hang")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX /tests/programs/)
add_executable(tps_tests ${sources})
tps_unite_folders(tps_tests ${sources})
target_include_directories(tps_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tps_tests PRIVATE tps_output tps_reader_checks GTest::gmock GTest::gtest_main
                                        rapidcheck nlohmann_json::nlohmann_json)
# The time goes into the library, so optimising the tests would only slow their build.
target_compile_options(tps_tests PRIVATE -O0)
target_compile_definitions(tps_tests PRIVATE
  TPS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  TPS_TOOLS_DIR="${PROJECT_BINARY_DIR}/bin"
  TPS_MPIRUN="${MPIEXEC_EXECUTABLE}")
add_dependencies(tps_tests tpsgen tpsrun tpsdiff)
gtest_discover_tests(tps_tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT ${TPS_TEST_TIMEOUT})

add_subdirectory(programs)
add_subdirectory(robustness)
