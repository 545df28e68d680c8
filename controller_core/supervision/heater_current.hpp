// What a zone knows of its heater's current, and the alarms that follow from it.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "controller_core/rail/measurement.hpp"
#include "controller_core/supervision/alarms.hpp"

namespace zonetwin::core {

inline int to_tenths(double current_a, double tenths_per_a) {
  return nearest(std::min(current_a * tenths_per_a, 1e7));
}

struct CurrentConfig {
  int terminal = no_terminal;
  bool shared = false;       // with other zones, so only the measuring sequence reads it
  bool watched = false;      // current and SSR alarms are on
  double tenths_per_a = 10;  // with the windings and the voltage compensation
  int rated = 0;             // tenths of an ampere, like the next two
  int tolerance = 0;
  int leakage = 10;
  int interval_ticks = 0;

  int tenths(double current_a) const { return to_tenths(current_a, tenths_per_a); }
};

// What is known of one heater.
struct HeaterCurrent {
  int value;      // tenths of an ampere while the output is on; it is held between pulses
  bool measured;  // the output was on for that
  bool leaking;
};

class HeaterCurrents {
 public:
  HeaterCurrent operator[](int zone) const {
    return {value_[zone], measured_[zone] != 0, leaking_[zone] != 0};
  }
  int terminal(int zone) const { return terminal_[zone]; }

  // `active`: the zone may switch its heater on.
  void configure(int zone, const CurrentConfig& config, bool active) {
    terminal_[zone] = config.terminal;
    own_[zone] = !config.shared;
    watched_[zone] = config.watched;
    active_[zone] = active;
    tenths_per_a_[zone] = config.tenths_per_a;
    rated_[zone] = config.rated;
    tolerance_[zone] = config.tolerance;
    leakage_[zone] = config.leakage;
    interval_ticks_[zone] = config.interval_ticks;
  }
  void reset(int zone) {
    value_[zone] = wait_ticks_[zone] = in_step_[zone] = measured_[zone] = leaking_[zone] = 0;
  }

  // From the zone's own transformer, given the slots that its output was on in.
  void read(int zone, double lowest_a, double highest_a, int on_slots) {
    const Flag own = own_[zone];
    const Flag active = active_[zone];
    // The first signal after a start or a new address comes from pulses that were not the zone's.
    const bool reads = (own & in_step_[zone]) != 0;
    in_step_[zone] |= own;

    const Flag leaks = lowest_a * tenths_per_a_[zone] >= leakage_[zone] + 0.5;
    leaking_[zone] = pick(reads & (on_slots != all_slots), leaks, leaking_[zone]);

    const int wait_ticks = std::max(wait_ticks_[zone] - pick(reads, 1, 0), 0);
    const bool due = reads & (wait_ticks == 0) & ((on_slots != 0) | (active == 0));
    wait_ticks_[zone] = pick(due, interval_ticks_[zone], wait_ticks);
    value_[zone] = pick(due, to_tenths(highest_a, tenths_per_a_[zone]), value_[zone]);
    measured_[zone] = pick(due, active, measured_[zone]);
  }

  // From the measuring sequence. `driven` says that the output was on.
  void set_value(int zone, int tenths, bool driven) {
    value_[zone] = tenths;
    measured_[zone] = driven;
  }
  void set_leaking(int zone, bool leaking) { leaking_[zone] = leaking; }
  // A sequence looks again by itself, but a zone's own transformer only in a pause of its output.
  void forget_own_leak(int zone) { leaking_[zone] &= own_[zone] == 0; }

  bool watched(int zone) const { return watched_[zone] != 0; }
  Alarms alarms(int zone) const {
    const bool deviates = (measured_[zone] != 0) & (rated_[zone] > 0) &
                          (std::abs(value_[zone] - rated_[zone]) > tolerance_[zone]);
    const Alarms found = pick(leaking_[zone] != 0, alarm::current | alarm::ssr, 0) |
                         pick(deviates, alarm::current, 0);
    return pick(watched(zone), found, 0);
  }

 private:
  PerZone<int> terminal_{}, leakage_{}, interval_ticks_{};
  PerZone<double> tenths_per_a_{};
  PerZone<Flag> own_{}, active_{}, in_step_{}, measured_{}, leaking_{}, watched_{};
  PerZone<int> value_{}, wait_ticks_{}, rated_{}, tolerance_{};
};

}  // namespace zonetwin::core
