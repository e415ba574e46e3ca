# The tests run these checks too, on a few seeded inputs.
add_library(tps_reader_checks STATIC EXCLUDE_FROM_ALL reader_checks.cc)
target_include_directories(tps_reader_checks PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tps_reader_checks PRIVATE tps_scenario)

if(NOT TPS_FUZZ)
  return()
endif()

# Only the readers and what they call, because instrumented code is slow to compile.
set(scenario ${PROJECT_SOURCE_DIR}/src/scenario)
file(GLOB sources CONFIGURE_DEPENDS ${scenario}/formats/*.cc)
foreach(name byte_source cues decompression encodings movement outline span text_stream track
             track_builder)
  list(APPEND sources ${scenario}/${name}.cc)
endforeach()
add_library(tps_fuzzed OBJECT entry.cc reader_checks.cc ${sources}
            ${PROJECT_SOURCE_DIR}/src/kernel/input_error.cc ${PROJECT_SOURCE_DIR}/store/digest.cc)
set_target_properties(tps_fuzzed PROPERTIES UNITY_BUILD OFF)
target_include_directories(tps_fuzzed PRIVATE $<TARGET_PROPERTY:tps_scenario,INCLUDE_DIRECTORIES>)
target_link_libraries(tps_fuzzed PUBLIC fmt::fmt EXPAT::EXPAT ZLIB::ZLIB zstd::libzstd_shared
                                        ${XXHASH_LIBRARY})
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(tps_fuzzed PRIVATE ${sanitizers} -O1 -gline-tables-only)
target_compile_definitions(tps_fuzzed PRIVATE _GLIBCXX_ASSERTIONS)
target_link_options(tps_fuzzed PUBLIC ${sanitizers})

foreach(reader any ns2 bonnmotion fcd one csv ns2_traffic csv_traffic)
  add_executable(fuzz_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE tps_fuzzed)
endforeach()
