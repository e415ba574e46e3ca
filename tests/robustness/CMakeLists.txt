# These tests use the tools as a user does, and kill them, starve them and damage their files.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  get_filename_component(module ${script} NAME_WE)
  string(REPLACE test_ Robustness. name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  math(EXPR timeout "3 * ${TPS_TEST_TIMEOUT}")
  set_tests_properties(${name} PROPERTIES TIMEOUT ${timeout} ENVIRONMENT
                       "TPS_BUILD=${PROJECT_BINARY_DIR};TPS_MPIRUN=${MPIEXEC_EXECUTABLE}")
endforeach()
