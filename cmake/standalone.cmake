# The libraries of dependencies.cmake for a program that needs no other file, also on another
# system: all are compiled from their headers. scripts/standalone.sh fills ZONETWIN_STANDALONE.
find_package(Threads REQUIRED)

function(zonetwin_headers name)
  add_library(${name} INTERFACE IMPORTED)
  set_target_properties(${name} PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES ${ZONETWIN_STANDALONE} INTERFACE_COMPILE_DEFINITIONS "${ARGN}")
endfunction()

zonetwin_headers(Boost::headers)
zonetwin_headers(nlohmann_json::nlohmann_json)
zonetwin_headers(fmt::fmt FMT_HEADER_ONLY)
zonetwin_headers(spdlog::spdlog FMT_HEADER_ONLY SPDLOG_FMT_EXTERNAL)
zonetwin_headers(CLI11::CLI11)
zonetwin_headers(pugixml::pugixml PUGIXML_HEADER_ONLY)
zonetwin_headers(Eigen3::Eigen)

add_link_options(-static -s)
