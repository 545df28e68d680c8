# Uses an installed zonetwin, or with -DZONETWIN_FROM=FOLDER builds it from a checkout.
cmake_minimum_required(VERSION 3.21)
project(zonetwin_example LANGUAGES CXX)

set(ZONETWIN_FROM "" CACHE PATH "A checkout of zonetwin")
option(ZONETWIN_CORE_ONLY "Use the core alone, which needs no other library" OFF)

if(ZONETWIN_FROM)
  include(FetchContent)
  FetchContent_Declare(zonetwin SOURCE_DIR ${ZONETWIN_FROM})
  FetchContent_MakeAvailable(zonetwin)
elseif(ZONETWIN_CORE_ONLY)
  find_package(zonetwin 0.1 REQUIRED COMPONENTS controller_core)
else()
  find_package(zonetwin 0.1 REQUIRED)
endif()

add_executable(own_plant own_plant.cpp)
target_link_libraries(own_plant PRIVATE zonetwin::controller_core)

if(NOT ZONETWIN_CORE_ONLY)
  add_executable(whole_twin whole_twin.cpp)
  target_link_libraries(whole_twin PRIVATE zonetwin::sim)
endif()
