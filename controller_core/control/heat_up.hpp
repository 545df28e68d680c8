// One zone's way from cold to its setpoint: whether it is on it, and how long it took.
#pragma once

#include "controller_core/rail/measurement.hpp"

namespace zonetwin::core {

class HeatUp {
 public:
  bool running() const { return running_; }
  int elapsed_ticks() const { return ticks_; }
  Tenths from() const { return from_; }

  void begin(Tenths target, Tenths actual) {
    *this = {};
    running_ = target - actual > least_rise;
    from_ = best_ = actual;
  }
  void stop() { running_ = false; }

  // Gives the time for each degree once the zone arrives from far enough below, and else 0.
  // `settling`: the control law asks for less than it could have.
  double step(Tenths target, Tenths actual, bool settling, int elapsed_ticks) {
    ticks_ += elapsed_ticks;
    // Without an integral part a zone stops short of its setpoint, and must not hold others up.
    stalled_ticks_ = settling && actual <= best_ ? stalled_ticks_ + elapsed_ticks : 0;
    best_ = std::max(best_, actual);
    const bool arrived = actual >= target - arrival;
    running_ = !arrived && stalled_ticks_ < stall_ticks;
    return arrived && actual - from_ >= least_measured_rise ? 1.0 * ticks_ / (actual - from_) : 0;
  }

 private:
  static constexpr Tenths least_rise = 50;
  static constexpr Tenths least_measured_rise = 200;
  static constexpr Tenths arrival = 20;
  static constexpr int stall_ticks = 120 * ticks_per_second;

  bool running_ = false;
  int ticks_ = 0;
  int stalled_ticks_ = 0;
  Tenths from_ = 0;
  Tenths best_ = 0;
};

}  // namespace zonetwin::core
