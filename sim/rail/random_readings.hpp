// `--readings random`: tries a client against other readings of the manuals than ours.
#pragma once

#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

// Draws every reading that the rail leaves open, into its source too, so that a recording replays.
// A draw depends on the seed, the device's place and the reading's name alone. `draws` gets a line
// for each device, to be logged.
Rail draw_readings(const Rail& rail, std::uint64_t seed, std::vector<std::string>& draws);

}  // namespace zonetwin::sim
