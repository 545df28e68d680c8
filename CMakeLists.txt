cmake_minimum_required(VERSION 3.21)
project(zonetwin VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A digital twin of multi-zone temperature controllers")

option(ZONETWIN_TESTS "Build the tests" OFF)
option(ZONETWIN_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(cmake/targets.cmake)

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

add_subdirectory(controller_core)
add_subdirectory(thermal_model)
add_subdirectory(bus_emulators)
add_subdirectory(sim)

if(ZONETWIN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
