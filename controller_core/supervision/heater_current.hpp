// What a zone knows of its heater's current, and the alarms that follow from it.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "controller_core/rail/measurement.hpp"
#include "controller_core/supervision/alarms.hpp"

namespace zonetwin::core {

struct CurrentConfig {
  int terminal = no_terminal;
  bool shared = false;       // with other zones, so only the measuring sequence reads it
  bool watched = false;      // current and SSR alarms are on
  double tenths_per_a = 10;  // with the windings and the voltage compensation
  int rated = 0;             // tenths of an ampere, like the next two
  int tolerance = 0;
  int leakage = 10;
  int interval_ticks = 0;

  int tenths(double current_a) const { return nearest(std::min(current_a * tenths_per_a, 1e7)); }
};

class HeaterCurrent {
 public:
  // Tenths of an ampere while the output is on. It is held between pulses.
  int value() const { return value_; }
  bool measured() const { return measured_; }
  bool leaking() const { return leaking_; }

  // From the zone's own transformer, given the slots that its output was on in.
  void read(const CurrentConfig& config, const CurrentInput& input, Slots on, bool active) {
    // The first signal after a start or a new address comes from pulses that were not the zone's.
    if (!std::exchange(in_step_, true)) return;
    if (on != all_slots) leaking_ = input.lowest_a * config.tenths_per_a >= config.leakage + 0.5;
    if (wait_ticks_ > 0) --wait_ticks_;
    if (wait_ticks_ == 0 && (on != 0 || !active)) {
      set_value(config.tenths(input.highest_a), active);
      wait_ticks_ = config.interval_ticks;
    }
  }

  // From the measuring sequence. `driven` says that the output was on.
  void set_value(int tenths, bool driven) {
    value_ = tenths;
    measured_ = driven;
  }
  void set_leaking(bool leaking) { leaking_ = leaking; }

  Alarms alarms(const CurrentConfig& config) const {
    if (leaking_) return alarm::current | alarm::ssr;
    const bool deviates =
        measured_ && config.rated > 0 && std::abs(value_ - config.rated) > config.tolerance;
    return deviates ? alarm::current : 0;
  }

 private:
  int value_ = 0;
  int wait_ticks_ = 0;
  bool in_step_ = false;
  bool measured_ = false;
  bool leaking_ = false;
};

}  // namespace zonetwin::core
