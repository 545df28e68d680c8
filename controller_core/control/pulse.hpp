// Pulse-width modulation in slots of 10 ms: one pulse at the start of each cycle.
#pragma once

#include <algorithm>

#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class Pulse {
 public:
  // The slots of this tick. A cycle only starts when there is something to put out.
  Slots step(int on_slots, int cycle_slots) {
    const bool may_be_on = !ended_ || on_slots >= cycle_slots;
    const int count = may_be_on ? std::clamp(on_slots - position_, 0, slots_per_tick) : 0;
    const bool idle = (position_ | on_slots) == 0;
    position_ += slots_per_tick;
    const bool restart = position_ >= cycle_slots || idle;
    ended_ = count < slots_per_tick && !restart;
    position_ = restart ? 0 : position_;
    return (1U << count) - 1;
  }

 private:
  int position_ = 0;
  bool ended_ = false;
};

}  // namespace zonetwin::core
