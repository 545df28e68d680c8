// Dries a cold heater: little power up to a low setpoint, which is then held for a while.
#pragma once

#include "controller_core/rail/measurement.hpp"

namespace zonetwin::core {

struct SoftStartConfig {
  bool on = false;
  int output_pct = 100;
  Tenths setpoint = 0;
  int hold_ticks = 0;
};

class SoftStart {
 public:
  bool running() const { return running_; }
  bool limits_output() const { return running_ && held_ticks_ == 0; }

  void begin(const SoftStartConfig& config, Tenths actual) {
    running_ = config.on && !arrived(config.setpoint, actual);
    held_ticks_ = 0;
  }

  // `setpoint` is the lower of the soft start's and the zone's.
  void step(const SoftStartConfig& config, Tenths setpoint, Tenths actual, int elapsed_ticks) {
    if (held_ticks_ > 0 || arrived(setpoint, actual)) held_ticks_ += elapsed_ticks;
    running_ = config.on && held_ticks_ <= config.hold_ticks;
  }

 private:
  static bool arrived(Tenths setpoint, Tenths actual) { return actual * 20 >= setpoint * 19; }

  bool running_ = false;
  int held_ticks_ = 0;
};

}  // namespace zonetwin::core
