include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/Protocols.cmake)

tps_layer(kernel    PUBLIC tps_store                                PRIVATE tps_schemas)
tps_layer(scenario  PUBLIC tps_kernel                               PRIVATE tps_schemas tomlplusplus::tomlplusplus
                                                                            EXPAT::EXPAT ZLIB::ZLIB zstd::libzstd_shared ${XXHASH_LIBRARY})
tps_layer(metrics   PUBLIC tps_kernel                               PRIVATE Boost::headers)
tps_layer(neighbors PUBLIC tps_scenario                             PRIVATE tps_schemas highway_headers)
tps_layer(routing   PUBLIC tps_metrics                              PRIVATE highway_headers)
tps_layer(wireless  PUBLIC tps_neighbors tps_routing)
tps_layer(wired     PUBLIC tps_scenario tps_metrics)
tps_layer(run       PUBLIC tps_wireless tps_wired                   PRIVATE tps_schemas MPI::MPI_CXX Threads::Threads)
tps_layer(output    PUBLIC tps_run                                  PRIVATE nlohmann_json::nlohmann_json)

# No time is spent here, and optimising it fully would take long.
target_compile_options(tps_output PRIVATE $<$<CONFIG:Release>:-O1>)

tps_register_protocols(tps_routing ${CMAKE_CURRENT_SOURCE_DIR}/routing)
target_compile_definitions(tps_output PRIVATE TPS_VERSION="${PROJECT_VERSION}")

set(web ${CMAKE_CURRENT_SOURCE_DIR}/output/report/web)
set(scripts page.js figure.js plots.js table.js map.js topology.js run.js study.js comparison.js main.js)
list(TRANSFORM scripts PREPEND ${web}/)
tps_embed(tps_output page ${web}/page.html)
tps_embed(tps_output style ${web}/style.css)
tps_embed(tps_output script ${scripts})
tps_embed(tps_output library ${D3_SCRIPT})
# The tests link the tools with another version in its place.
set_source_files_properties(kernel/model_version.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
