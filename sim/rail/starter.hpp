// The rail that `init` prints: one device named "oven", enabled and heating to 200 °C.
#pragma once

#include <string>

#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

std::string starter_text(const core::Profile& model, int zones,
                         std::string_view preset = "hot-runner");

// What `serve` runs without a file: the starter rail of an FP1600 with 8 zones.
Rail default_rail();

}  // namespace zonetwin::sim
