zonetwin_library(sim)
target_link_libraries(zonetwin_sim
  PUBLIC zonetwin::controller_core zonetwin::thermal_model zonetwin::bus_emulators
         nlohmann_json::nlohmann_json fmt::fmt
  PRIVATE Boost::headers spdlog::spdlog CLI11::CLI11 pugixml::pugixml Threads::Threads)

find_path(ZONETWIN_DYGRAPHS_DIR dygraph.min.js REQUIRED NO_CMAKE_FIND_ROOT_PATH
          PATHS /usr/share/javascript/dygraphs DOC "The folder of dygraph.min.js (libjs-dygraphs)")
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
zonetwin_embed(zonetwin_sim ${PROJECT_SOURCE_DIR}/sim/server/web/page ${ZONETWIN_DYGRAPHS_DIR}/dygraph.min.js)

# The six layers, from the bottom. scripts/layers.py sees to it that no include points up.
zonetwin_unit(sim io COLD io io/csv io/html io/platform io/platform/${zonetwin_system})
zonetwin_unit(sim rail COLD rail rail/device rail/device/gsd rail/device/gsdml rail/device/import)
zonetwin_unit(sim twin HOT twin twin/faults twin/values)
zonetwin_unit(sim scenario COLD scenario scenario/steps)
zonetwin_unit(sim checks HOT scenario/invariants scenario/outcomes)
zonetwin_unit(sim server COLD server server/http server/web)
zonetwin_unit(sim commands COLD commands commands/run commands/run/report)
zonetwin_unit(sim fit COLD commands/fit commands/fit/log)
zonetwin_unit(sim explore COLD commands/explore)

add_executable(zonetwin main.cpp)
target_link_libraries(zonetwin PRIVATE zonetwin::sim CLI11::CLI11)
set_target_properties(zonetwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(zonetwin PRIVATE ZONETWIN_VERSION="${PROJECT_VERSION}")
# Parsing flags is not worth the minute that optimising CLI11 takes.
target_compile_options(zonetwin PRIVATE -O0)
zonetwin_settings(zonetwin)
