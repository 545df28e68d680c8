// A zone that passes power until its setpoint is exceeded, and then switches itself off.
#pragma once

namespace zonetwin::core {

class Limiter {
 public:
  // True when the zone has to switch off. After a trip there is no delay until it has cooled down.
  bool step(bool armed, bool exceeded, int delay_ticks, int elapsed_ticks) {
    alarm_ = exceeded && (armed || tripped_);
    tripped_ = tripped_ && exceeded;
    if (!armed || !exceeded) {
      ticks_ = 0;
      return false;
    }
    tripped_ = tripped_ || ticks_ >= delay_ticks;
    ticks_ += elapsed_ticks;
    return tripped_;
  }

  bool is_exceeded() const { return ticks_ > 0 || tripped_; }
  bool alarm() const { return alarm_; }

 private:
  int ticks_ = 0;
  bool tripped_ = false;
  bool alarm_ = false;
};

}  // namespace zonetwin::core
