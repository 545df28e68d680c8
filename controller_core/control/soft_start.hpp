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

class SoftStarts {
 public:
  static bool arrived(Tenths setpoint, Tenths actual) { return actual * 20 >= setpoint * 19; }

  bool running(int zone) const { return running_[zone] != 0; }
  bool limits_output(int zone) const { return running(zone) && held_ticks_[zone] == 0; }

  void begin(int zone, const SoftStartConfig& config, Tenths actual) {
    running_[zone] = config.on && !arrived(config.setpoint, actual);
    held_ticks_[zone] = 0;
  }
  void stop(int zone) { running_[zone] = 0; }

  // `setpoint` is the lower of the soft start's and the zone's.
  void step(int zone, const SoftStartConfig& config, Tenths setpoint, Tenths actual,
            int elapsed_ticks) {
    if (held_ticks_[zone] > 0 || arrived(setpoint, actual)) held_ticks_[zone] += elapsed_ticks;
    running_[zone] = config.on && held_ticks_[zone] <= config.hold_ticks;
  }

 private:
  PerZone<Flag> running_{};
  PerZone<int> held_ticks_{};
};

}  // namespace zonetwin::core
