// Reads a plant's "process": the inputs through which production acts on its loads.
#pragma once

#include "sim/io/document.hpp"
#include "thermal_model/network/process.hpp"

namespace zonetwin::sim {

inline constexpr std::string_view process_root = "process";
inline constexpr double most_process_level = 1e6;
inline constexpr double most_process_effect = 1e7;

// Adds to `inputs`, or changes what the section names of one that is there.
void read_process(const Node& section, int loads, std::vector<thermal::ProcessInput>& inputs);

}  // namespace zonetwin::sim
