// Self-tuning: a control law that picks a trial, runs it and ends with PID values or a failure.
//
// A trial's own reading of the process is quick, and good for a quiet signal and a settled start.
// Otherwise the tuner goes on until it has a careful one, from the whole curve. After an unsettled
// start it takes that from switching the output off again, since the slope before that step is
// known.
#pragma once

#include <cstdint>

#include "controller_core/model/traits.hpp"
#include "controller_core/tuning/curve.hpp"
#include "controller_core/tuning/oscillation_trial.hpp"
#include "controller_core/tuning/pid_design.hpp"

namespace zonetwin::core {

// What a trial sees in each period. Temperatures are in the zone's degrees.
struct TunerInput {
  const Traits& traits;
  double setpoint;
  double actual;
  double room;  // at the terminals
  double degrees_per_k;
  double range;  // of the input
  int min_pct;
  int max_pct;
  double elapsed_s;
  double driven_s;  // how much of a high output may still be on its way to the sensor
  const std::array<TuningLimits, 2>& limits;  // of heating and cooling
};

class Tuner {
 public:
  enum class Verdict : std::uint8_t { running, done, failed };

  Verdict step(const TunerInput& input);
  bool started() const { return phase_ != Phase::none; }
  int output_pct() const { return output_pct_; }
  // The setpoint that the trial works at, in tenths.
  double level(double setpoint) const;
  const Tuning& result() const { return result_; }

 private:
  enum class Phase : std::uint8_t {
    none,
    step,  // the start-up trial, or the drop trial
    oscillation,
    run_up,  // to a constant slope, for the next
    release
  };

  bool choose_trial(const TunerInput& input);
  void begin(Phase phase, const TunerInput& input);
  double moved_k(const TunerInput& input) const;
  int full_pct(const TunerInput& input) const { return cooling_ ? input.min_pct : input.max_pct; }
  bool is_too_fast(double k_per_s, const TunerInput& input) const;
  bool is_noisy(const Response& response, const TunerInput& input) const;
  bool was_unsettled(const Response& response) const;
  bool has_stalled(const TunerInput& input);

  Verdict run_step(const TunerInput& input);
  Verdict run_oscillation(const TunerInput& input);
  Verdict run_up(const TunerInput& input);
  Verdict run_release(const TunerInput& input);
  Verdict release(const Tangent& tangent, const TunerInput& input);

  Response process_of(const Response& response, const TunerInput& input) const;
  Tuning values_for(const Response& response, const TunerInput& input) const;
  // Whether the result would control such a process.
  bool controls(const Response& response, const TunerInput& input) const;
  Verdict accept_quick(const TunerInput& input);
  Verdict conclude(const Tangent& careful, const TunerInput& input);

  Phase phase_ = Phase::none;
  bool cooling_ = false;
  int output_pct_ = 0;
  double setpoint_ = 0;
  double driven_s_ = 0;
  bool began_warm_ = false;
  double lowering_ = 0;  // below the setpoint; 0 is to 80 %
  // Of this phase.
  double start_ = 0;
  double time_s_ = 0;
  double slope_k_per_s_ = 0;  // before the release

  // For a zone that does not cool as far as the oscillation needs.
  double watched_s_ = 0;
  double watched_sum_ = 0;
  std::optional<double> last_mean_;

  NoiseMeter noise_;
  StepTrial step_;
  OscillationTrial oscillation_;
  std::optional<Response> quick_;
  Curve curve_;
  Tuning result_;
};

}  // namespace zonetwin::core
