zonetwin_library(sim)
target_link_libraries(zonetwin_sim
  PUBLIC zonetwin::controller_core zonetwin::thermal_model zonetwin::bus_emulators
         nlohmann_json::nlohmann_json fmt::fmt
  PRIVATE Boost::headers spdlog::spdlog CLI11::CLI11 Threads::Threads)

add_executable(zonetwin cli/main.cpp)
target_link_libraries(zonetwin PRIVATE zonetwin::sim CLI11::CLI11)
set_target_properties(zonetwin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(zonetwin PRIVATE ZONETWIN_VERSION="${PROJECT_VERSION}")
# Parsing flags is not worth the minute that optimising CLI11 takes.
target_compile_options(zonetwin PRIVATE -O0)
zonetwin_settings(zonetwin)
