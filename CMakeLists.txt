cmake_minimum_required(VERSION 3.25)
project(tps VERSION 0.1.0 LANGUAGES CXX)

option(TPS_TESTS "Build the tests" ON)
option(TPS_WERROR "Treat compiler warnings as errors" OFF)
option(TPS_FUZZ "Build the fuzzers; needs Clang" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(CMAKE_UNITY_BUILD "Compile each folder as one unit" ON)

# A fused multiply-add rounds differently, and results must not depend on the instruction set.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers $<$<BOOL:${TPS_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC bug 105329: false alarms inside std::string
endif()

include(cmake/Dependencies.cmake)
include(cmake/Layer.cmake)

add_subdirectory(schemas)
add_subdirectory(store)
add_subdirectory(src)
add_subdirectory(tools)
add_subdirectory(bench)
add_subdirectory(fuzz)
include(cmake/Install.cmake)
include(cmake/Package.cmake)
if(TPS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
