// Sets a machine up for a campaign: PID values that suit its loads, and several functions at once.
#pragma once

#include "sim/commands/explore/machine.hpp"

namespace zonetwin::sim {

// The first move writes the PID values.
std::vector<Move> commission(const Twin& twin, const Machine& machine, const MachineDevice& device,
                             thermal::Random& random);

}  // namespace zonetwin::sim
