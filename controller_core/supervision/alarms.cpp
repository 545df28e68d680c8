#include "controller_core/supervision/alarms.hpp"

#include <bit>

namespace zonetwin::core {

void AlarmTimers::step(int zone, Alarms found, const AlarmDelays& delays, int elapsed_ticks) {
  passed_[zone] &= found;
  for (Alarms waiting = found & ~passed_[zone]; waiting != 0; waiting &= waiting - 1) {
    const int bit = std::countr_zero(waiting);
    const Alarms one = 1U << bit;
    ticks_[zone][bit] = (found_[zone] & one) != 0 ? ticks_[zone][bit] + elapsed_ticks : 0;
    const int delay_ticks = one == alarm::first    ? delays.first_ticks
                            : one == alarm::second ? delays.second_ticks
                                                   : delays.usual_ticks;
    if (ticks_[zone][bit] >= delay_ticks) passed_[zone] |= one;
  }
  found_[zone] = found;
}

}  // namespace zonetwin::core
