// Pulse-width modulation in slots of 10 ms: one pulse at the start of each cycle.
#pragma once

#include <algorithm>

#include "controller_core/model/per_zone.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class Pulses {
 public:
  void reset(int zone) { position_[zone] = ended_[zone] = 0; }

  // The slots of this tick. A cycle only starts when there is something to put out.
  // Unless it `runs`, it gives none and its state stays.
  int step(int zone, bool runs, int on_slots, int cycle_slots) {
    const int position = position_[zone];
    const Flag ended = ended_[zone];
    const bool starts = position == 0;
    const bool goes_on = (position + slots_per_tick < cycle_slots) & !(starts & (on_slots == 0));
    const bool pauses = !starts & (ended != 0) & (on_slots < cycle_slots);
    const int count = pauses ? 0 : std::min(std::max(on_slots - position, 0), +slots_per_tick);
    const int next = goes_on ? position + slots_per_tick : 0;
    const Flag ends = count < slots_per_tick;
    position_[zone] = runs ? next : position;
    ended_[zone] = runs ? ends : ended;
    return runs ? (1 << count) - 1 : 0;
  }

 private:
  PerZone<int> position_{};
  PerZone<Flag> ended_{};
};

}  // namespace zonetwin::core
