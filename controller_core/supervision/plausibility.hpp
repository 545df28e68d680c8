// The two checks that the temperature does what the output says. Each latches its finding.
#pragma once

#include "controller_core/rail/measurement.hpp"

namespace zonetwin::core {

struct PlausibilityConfig {
  int ticks = 0;  // 0 is off
  Tenths rise = 50;
};

// At full output, the temperature must keep rising.
class HeatingCheck {
 public:
  bool failed() const { return failed_; }

  void step(const PlausibilityConfig& config, bool heating, Tenths actual, int elapsed_ticks) {
    if (!heating || !running_ || actual >= from_ + config.rise) {
      from_ = actual;
      ticks_ = 0;
    } else {
      ticks_ += elapsed_ticks;
      failed_ = failed_ || ticks_ >= config.ticks;
    }
    running_ = heating;
  }

 private:
  Tenths from_ = 0;
  int ticks_ = 0;
  bool running_ = false;
  bool failed_ = false;
};

// Too hot and with the least output, the temperature must not keep rising.
class ActuatorCheck {
 public:
  bool failed() const { return failed_; }

  void step(const PlausibilityConfig& config, bool too_hot, bool least_output, Tenths actual,
            int elapsed_ticks) {
    ticks_ += elapsed_ticks;
    const bool due = running_ && ticks_ >= config.ticks;
    failed_ = too_hot && (failed_ || (due && actual >= from_ + config.rise));
    if (due || !running_) {
      from_ = actual;
      ticks_ = 0;
    }
    running_ = too_hot && least_output;
  }

 private:
  Tenths from_ = 0;
  int ticks_ = 0;
  bool running_ = false;
  bool failed_ = false;
};

}  // namespace zonetwin::core
