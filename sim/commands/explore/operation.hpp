// A campaign that runs a machine as its users would: it is set up, operated through faults, and
// at the end brought back to its setpoints.
#pragma once

#include "sim/commands/explore/campaign.hpp"
#include "sim/commands/explore/machine.hpp"

namespace zonetwin::sim {

void operate(CampaignPlayer& player, const Machine& machine, int steps, thermal::Random& random);

}  // namespace zonetwin::sim
