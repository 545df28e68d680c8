// The two checks that the temperature does what the output says. Each latches its finding.
#pragma once

#include "controller_core/rail/measurement.hpp"

namespace zonetwin::core {

struct PlausibilityConfig {
  int ticks = 0;  // 0 is off
  Tenths rise = 50;
};

// At full output, the temperature must keep rising.
class HeatingChecks {
 public:
  bool failed(int zone) const { return failed_[zone] != 0; }
  bool is_on(int zone) const { return on_[zone] != 0; }
  // Otherwise its timer stands still.
  bool runs(int zone) const { return (runs_[zone] | failed_[zone]) != 0; }

  void configure(int zone, const PlausibilityConfig& config, bool on, bool runs) {
    allowed_ticks_[zone] = config.ticks;
    rise_[zone] = config.rise;
    on_[zone] = on;
    runs_[zone] = runs;
  }
  void reset(int zone) { from_[zone] = ticks_[zone] = heating_[zone] = failed_[zone] = 0; }

  void fail(int zone) { failed_[zone] = 1; }

  // Unless it `may_fail`, a time that is up waits.
  void step(int zone, bool heating, bool may_fail, Tenths actual, int elapsed_ticks) {
    const bool steps = runs(zone);
    const bool lags =
        steps & heating & (heating_[zone] != 0) & (actual < from_[zone] + rise_[zone]);
    const bool anew = steps & !lags;
    ticks_[zone] = pick(anew, 0, ticks_[zone] + pick(lags, elapsed_ticks, 0));
    failed_[zone] |= lags & may_fail & (ticks_[zone] >= allowed_ticks_[zone]);
    from_[zone] = pick(anew, actual, from_[zone]);
    heating_[zone] = pick<Flag>(steps, heating, heating_[zone]);
  }

 private:
  PerZone<Flag> runs_{}, failed_{}, on_{}, heating_{};
  PerZone<int> allowed_ticks_{}, ticks_{};
  PerZone<Tenths> rise_{}, from_{};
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
