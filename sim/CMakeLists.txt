zonetwin_library(sim)
target_link_libraries(zonetwin_sim
  PUBLIC zonetwin::controller_core zonetwin::thermal_model zonetwin::bus_emulators
         nlohmann_json::nlohmann_json fmt::fmt
  PRIVATE Boost::headers spdlog::spdlog CLI11::CLI11 Threads::Threads)

find_path(ZONETWIN_DYGRAPHS_DIR dygraph.min.js REQUIRED NO_CMAKE_FIND_ROOT_PATH
          PATHS /usr/share/javascript/dygraphs DOC "The folder of dygraph.min.js (libjs-dygraphs)")
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
zonetwin_embed(zonetwin_sim ${PROJECT_SOURCE_DIR}/sim/web/page ${ZONETWIN_DYGRAPHS_DIR}/dygraph.min.js)

# What runs once is optimised less, which shortens the first build.
get_target_property(set_up_sources zonetwin_sim SOURCES)
list(FILTER set_up_sources EXCLUDE REGEX "/sim/(twin/|values/device|faults/link|steps/(player|quality|bench)|web/history/(trend|zone))")
set_source_files_properties(${set_up_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)

add_executable(zonetwin cli/main.cpp)
target_link_libraries(zonetwin PRIVATE zonetwin::sim CLI11::CLI11)
set_target_properties(zonetwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(zonetwin PRIVATE ZONETWIN_VERSION="${PROJECT_VERSION}")
# Parsing flags is not worth the minute that optimising CLI11 takes.
target_compile_options(zonetwin PRIVATE -O0)
zonetwin_settings(zonetwin)
