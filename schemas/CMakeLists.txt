# Generated headers insist on the exact FlatBuffers version, so they are made during the build.
set(root ${PROJECT_BINARY_DIR}/include/schemas)
file(GLOB schemas CONFIGURE_DEPENDS *.fbs)
foreach(schema ${schemas})
  get_filename_component(name ${schema} NAME_WE)
  set(header ${root}/tps/schemas/${name}_generated.h)
  add_custom_command(OUTPUT ${header} DEPENDS ${schemas}
                     COMMAND flatbuffers::flatc --cpp -o ${root}/tps/schemas ${schema})
  list(APPEND headers ${header})
endforeach()
add_custom_target(tps_schema_headers DEPENDS ${headers})

add_library(tps_schemas INTERFACE)
add_dependencies(tps_schemas tps_schema_headers)
target_include_directories(tps_schemas SYSTEM INTERFACE ${root})
target_link_libraries(tps_schemas INTERFACE flatbuffers::flatbuffers)
