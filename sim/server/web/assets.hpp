// The web page's files, which the build puts into the program.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace zonetwin::sim {

struct Asset {
  std::string_view name;  // "index.html", "views/faults.js"
  std::span<const std::uint8_t> bytes;
};

std::span<const Asset> page_assets();

}  // namespace zonetwin::sim
