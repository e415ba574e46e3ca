include(${CMAKE_CURRENT_LIST_DIR}/package/Libraries.cmake)

# Only the build needs these.
find_package(FlatBuffers CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(Boost REQUIRED)
find_file(D3_SCRIPT d3.min.js PATHS /usr/share/nodejs/d3/dist /usr/share/javascript/d3 NO_DEFAULT_PATH REQUIRED)

add_library(highway_headers INTERFACE IMPORTED)
target_include_directories(highway_headers INTERFACE $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
