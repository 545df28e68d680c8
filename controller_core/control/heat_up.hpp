// One zone's way from cold to its setpoint: whether it is on it, and how long it took.
#pragma once

#include "controller_core/rail/measurement.hpp"

namespace zonetwin::core {

class HeatUps {
 public:
  static bool is_needed(Tenths target, Tenths actual) { return target - actual > least_rise; }

  bool running(int zone) const { return running_[zone] != 0; }
  int elapsed_ticks(int zone) const { return progress_[zone].ticks; }
  Tenths from(int zone) const { return progress_[zone].from; }

  void begin(int zone, Tenths target, Tenths actual) {
    running_[zone] = is_needed(target, actual);
    progress_[zone] = {.from = actual, .best = actual};
  }
  void stop(int zone) { running_[zone] = 0; }

  // Gives the time for each degree once the zone arrives from far enough below, and else 0.
  // `settling`: the control law asks for less than it could have.
  double step(int zone, Tenths target, Tenths actual, bool settling, int elapsed_ticks) {
    auto& [ticks, stalled_ticks, from, best] = progress_[zone];
    ticks += elapsed_ticks;
    // Without an integral part a zone stops short of its setpoint, and must not hold others up.
    stalled_ticks = settling && actual <= best ? stalled_ticks + elapsed_ticks : 0;
    best = std::max(best, actual);
    const bool arrived = actual >= target - arrival;
    running_[zone] = !arrived && stalled_ticks < stall_ticks;
    return arrived && actual - from >= least_measured_rise ? 1.0 * ticks / (actual - from) : 0;
  }

 private:
  static constexpr Tenths least_rise = 50;
  static constexpr Tenths least_measured_rise = 200;
  static constexpr Tenths arrival = 20;
  static constexpr int stall_ticks = 120 * ticks_per_second;

  struct Progress {
    int ticks;
    int stalled_ticks;
    Tenths from;
    Tenths best;
  };

  PerZone<Flag> running_{};
  PerZone<Progress> progress_{};
};

}  // namespace zonetwin::core
