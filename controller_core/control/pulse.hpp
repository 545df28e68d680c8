// Pulse-width modulation in slots of 10 ms: one pulse at the start of each cycle.
#pragma once

#include <algorithm>

#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class Pulse {
 public:
  // The slots of this tick. A cycle only starts when there is something to put out.
  Slots step(int on_slots, int cycle_slots) {
    const int position = position_;
    position_ = position + slots_per_tick < cycle_slots ? position + slots_per_tick : 0;
    if (position == 0) {
      ended_ = false;
      if (on_slots == 0) position_ = 0;
    }
    if (ended_ && on_slots < cycle_slots) return 0;
    const int count = std::clamp(on_slots - position, 0, slots_per_tick);
    ended_ = count < slots_per_tick;
    return (1U << count) - 1;
  }

 private:
  int position_ = 0;
  bool ended_ = false;
};

}  // namespace zonetwin::core
