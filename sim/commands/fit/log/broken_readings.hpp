// Finds what a logger writes for a broken sensor: 9999, 3276.7, the end of its range, or 0.
#pragma once

#include <span>

namespace zonetwin::sim {

// Sets to NaN the readings that no sensor gives, and the level runs that are reached by a jump
// which no heater could make.
void blank_broken_readings(std::span<const double> time_s, std::span<double> temperature_c);

}  // namespace zonetwin::sim
