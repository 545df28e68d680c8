// How the zones of a device share a heat-up and the mains. Each function supplies the zones with
// a cap, a wait or a turn.
#pragma once

#include <array>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

// The values of Setting::heat_up_mode.
enum class HeatUpMode : std::uint8_t { direct, synchronous, economy };

// Holds each zone's power back as it gets ahead of the slowest.
void heat_up_together(Zones& zones);

// Lets a zone wait until it needs as long as the slowest still does.
void heat_up_just_in_time(Zones& zones);

// The zones of one power group heat in turns of 5 s. One that asks for no heat is passed over,
// and one that tunes needs its full output.
class PowerGroups {
 public:
  void step(Zones& zones);

 private:
  struct Turn {
    int zone = -1;
    int ticks_left = 0;
  };

  std::array<Turn, 9> turns_{};
};

}  // namespace zonetwin::core
