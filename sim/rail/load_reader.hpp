// Reads the physical keys of one entry of a plant's "loads".
#pragma once

#include "sim/io/document.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::sim {

inline constexpr double coldest_c = -200;
inline constexpr double hottest_c = 2000;

// Changes only what the entry names. `loads` is the number of loads in the plant.
void read_load(const Node& entry, int loads, thermal::LoadSpec& load);

// The keys that decide a load's temperature and reading, with its values moved into their limits.
std::vector<std::pair<std::string, double>> thermal_values(thermal::LoadSpec load);

// 101, or "oven/101".
struct TerminalName {
  std::optional<std::string_view> device;
  int address;
};
TerminalName read_terminal_name(const Node& item);

}  // namespace zonetwin::sim
