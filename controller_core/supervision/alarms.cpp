#include "controller_core/supervision/alarms.hpp"

#include <algorithm>
#include <bit>

namespace zonetwin::core {

void AlarmDelay::count(Alarms found, const AlarmDelays& delays, int elapsed_ticks) {
  passed_ &= found;
  for (Alarms waiting = found & ~passed_; waiting != 0; waiting &= waiting - 1) {
    const int bit = std::countr_zero(waiting);
    const Alarms one = 1U << bit;
    ticks_[bit] = (found_ & one) != 0 ? std::min(ticks_[bit] + elapsed_ticks, 0xFFFF) : 0;
    const int delay_ticks = one == alarm::first    ? delays.first_ticks
                            : one == alarm::second ? delays.second_ticks
                                                   : delays.usual_ticks;
    if (ticks_[bit] >= delay_ticks) passed_ |= one;
  }
  found_ = found;
}

}  // namespace zonetwin::core
