// Self-tuning: a control law that picks a trial, runs it and ends with PID values or a failure.
#pragma once

#include <cstdint>

#include "controller_core/model/traits.hpp"
#include "controller_core/tuning/oscillation_trial.hpp"
#include "controller_core/tuning/step_trial.hpp"

namespace zonetwin::core {

struct Tuning {
  bool cooling = false;  // which side the values are for
  double band_k = 0;
  double reset_s = 0;
  double rate_s = 0;
  double ramp_s_per_k = 0;  // not 0 where PI with a ramp suits the process better than PID
};

// What a trial sees in each period. Temperatures are in the zone's degrees.
struct TunerInput {
  const Traits& traits;
  double setpoint;
  double actual;
  double degrees_per_k;
  int min_pct;
  int max_pct;
  double elapsed_s;
};

class Tuner {
 public:
  enum class Verdict : std::uint8_t { running, done, failed };

  Verdict step(const TunerInput& input);
  bool started() const { return trial_ != Trial::none; }
  int output_pct() const { return output_pct_; }
  // The setpoint that the trial works at.
  double level(double setpoint) const;
  const Tuning& result() const { return result_; }

 private:
  enum class Trial : std::uint8_t { none, start_up, drop, oscillation };

  bool choose_trial(const TunerInput& input);
  Verdict run_step_trial(const TunerInput& input);
  Verdict finish(const Response& response, const TunerInput& input);

  Trial trial_ = Trial::none;
  int output_pct_ = 0;
  double setpoint_ = 0;
  double start_ = 0;
  double time_s_ = 0;
  StepTrial step_;
  OscillationTrial oscillation_;
  Tuning result_;
};

}  // namespace zonetwin::core
