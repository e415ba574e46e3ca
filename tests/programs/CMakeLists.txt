add_executable(tps_fingerprints fingerprints.cc)
target_link_libraries(tps_fingerprints PRIVATE tps_run)
add_test(NAME Fingerprints.AreThoseOfThisModelAtEveryVectorWidth
         COMMAND tps_fingerprints ${PROJECT_SOURCE_DIR})

foreach(tool tpsrun tpsdiff)
  add_executable(older_${tool} older_model.cc $<TARGET_OBJECTS:${tool}>)
  add_dependencies(older_${tool} ${tool})
  target_link_libraries(older_${tool} PRIVATE tps_tool_support)
endforeach()

add_library(tps_faults MODULE faults.cc)
target_link_libraries(tps_faults PRIVATE ${CMAKE_DL_LIBS})
target_compile_options(tps_faults PRIVATE -fno-sanitize=all)
target_link_options(tps_faults PRIVATE -fno-sanitize=all)

add_executable(failing_team failing_team.cc)
target_link_libraries(failing_team PRIVATE tps_run)

# These are linked elsewhere. Compiling them here puts them before the compiler's warnings and clang-tidy.
add_library(compiled_only OBJECT ${PROJECT_SOURCE_DIR}/examples/gradient/gradient.cc
                                 ${PROJECT_SOURCE_DIR}/fuzz/entry.cc)
set_target_properties(compiled_only PROPERTIES UNITY_BUILD OFF)
target_include_directories(compiled_only PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(compiled_only PRIVATE tps_routing)
