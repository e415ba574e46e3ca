cmake_minimum_required(VERSION 3.25)
project(gradient LANGUAGES CXX)

find_package(tps 0.1 REQUIRED)

add_library(gradient STATIC gradient.cc)
target_link_libraries(gradient PRIVATE tps::tps)

tps_add_tools(PROTOCOLS gradient)
