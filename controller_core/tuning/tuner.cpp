#include "controller_core/tuning/tuner.hpp"

#include <algorithm>
#include <cstdlib>

namespace zonetwin::core {
namespace {

constexpr double trial_level = 0.8;  // of the setpoint
constexpr double fastest_k_per_s = 1;
constexpr double wrong_way_k = 5;
constexpr double longest_trial_s = 4 * 3600;

// Multiples of the delay. They trade some speed for a start from cold without overshoot.
constexpr double band_delays = 2.2;  // times the slope
constexpr double reset_delays = 11;
constexpr double rate_delays = 1;

}  // namespace

double Tuner::level(double setpoint) const {
  return trial_ == Trial::oscillation ? trial_level * setpoint : setpoint;
}

bool Tuner::choose_trial(const TunerInput& input) {
  setpoint_ = input.setpoint;
  start_ = input.actual;
  const WarmTuning warm = input.traits.warm_tuning;
  if (input.actual < trial_level * input.setpoint) {
    trial_ = Trial::start_up;
  } else if (warm == WarmTuning::drop_or_oscillation && input.min_pct < 0) {
    trial_ = Trial::drop;
  } else if (warm != WarmTuning::none) {
    trial_ = Trial::oscillation;
  }
  return started();
}

Tuner::Verdict Tuner::step(const TunerInput& input) {
  if (!started() && !choose_trial(input)) return Verdict::failed;
  time_s_ += input.elapsed_s;
  const bool has_output = trial_ == Trial::drop ? input.min_pct < 0 : input.max_pct > 0;
  const bool moved = input.traits.strict_tuning && input.setpoint != setpoint_;
  if (!has_output || moved || time_s_ > longest_trial_s) return Verdict::failed;
  if (trial_ != Trial::oscillation) return run_step_trial(input);

  const auto response = oscillation_.step(input.actual - level(input.setpoint), input.elapsed_s);
  output_pct_ = oscillation_.heating() ? input.max_pct : 0;
  return response ? finish(*response, input) : Verdict::running;
}

Tuner::Verdict Tuner::run_step_trial(const TunerInput& input) {
  const double direction = trial_ == Trial::drop ? -1 : 1;
  const double moved_k = direction * (input.actual - start_);
  output_pct_ = trial_ == Trial::drop ? input.min_pct : input.max_pct;
  const auto response = step_.step(moved_k, input.elapsed_s);
  if (input.traits.strict_tuning) {
    const bool too_fast = trial_ == Trial::start_up &&
                          step_.steepest_k_per_s() > fastest_k_per_s * input.degrees_per_k;
    if (too_fast || moved_k < -wrong_way_k * input.degrees_per_k) return Verdict::failed;
  }
  if (response) return finish(*response, input);
  const bool past_level = direction * (input.actual - trial_level * input.setpoint) > 0;
  return past_level ? Verdict::failed : Verdict::running;
}

Tuner::Verdict Tuner::finish(const Response& response, const TunerInput& input) {
  const bool cooling = trial_ == Trial::drop;
  const double rate_k_per_s =
      response.rate_k_per_s * 100 / std::abs(cooling ? input.min_pct : input.max_pct);
  const double delay_s = std::max({response.delay_s, input.elapsed_s, 1.0});
  result_ = {cooling, band_delays * rate_k_per_s * delay_s, reset_delays * delay_s,
             rate_delays * delay_s};
  // A derivative part cannot act within a delay of only a few periods.
  if (trial_ == Trial::oscillation && delay_s < 2 * input.elapsed_s) {
    result_.rate_s = 0;
    result_.ramp_s_per_k = std::max(1.0, 2 / response.rate_k_per_s);
  }
  return Verdict::done;
}

}  // namespace zonetwin::core
