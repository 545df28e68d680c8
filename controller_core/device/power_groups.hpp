// The zones of one power group heat in turns of 5 s. One that asks for no heat is passed over,
// and one that tunes needs its full output.
#pragma once

#include <array>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

class PowerGroups {
 public:
  void step(Zones& zones, const Traits& traits);

 private:
  struct Turn {
    int zone = -1;
    int ticks_left = 0;
  };
  // A zone's percent times ticks in this round of its group.
  struct Tally {
    int demand = 0;
    int output = 0;
    bool known = false;  // from an earlier round
  };

  void end_round(Zones& zones, int group);

  std::array<Turn, 9> turns_{};
  std::array<Tally, max_zones> tallies_{};
};

}  // namespace zonetwin::core
