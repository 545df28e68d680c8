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
    const bool starts = position == 0;
    const bool goes_on = (position + slots_per_tick < cycle_slots) & ((position | on_slots) != 0);
    const bool pauses = !starts & (ended_[zone] != 0) & (on_slots < cycle_slots);
    const int left = std::min(std::max(on_slots - position, 0), +slots_per_tick);
    const int count = pick(pauses | !runs, 0, left);
    position_[zone] = pick(runs, pick(goes_on, position + slots_per_tick, 0), position);
    ended_[zone] = pick<Flag>(runs, count < slots_per_tick, ended_[zone]);
    return (1 << count) - 1;
  }

  // The same for a cycle that need not be whole ticks, and so may start within one.
  int step_by_slots(int zone, int on_slots, int cycle_slots) {
    int& position = position_[zone];
    int slots = 0;
    for (int slot = 0; slot < slots_per_tick; ++slot) {
      if (position >= cycle_slots) position = 0;
      if (position == 0 && on_slots == 0) break;
      ended_[zone] = position >= on_slots || (position > 0 && ended_[zone] != 0);
      slots |= ended_[zone] == 0 ? 1 << slot : 0;
      ++position;
    }
    if (position >= cycle_slots) position = 0;
    return slots;
  }

 private:
  PerZone<int> position_{};
  PerZone<Flag> ended_{};
};

}  // namespace zonetwin::core
