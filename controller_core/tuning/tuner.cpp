#include "controller_core/tuning/tuner.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace zonetwin::core {
namespace {

constexpr double trial_level = 0.8;  // of the setpoint
constexpr double fastest_k_per_s = 1;
constexpr double wrong_way_k = 5;
constexpr double longest_phase_s = 4 * 3600;
constexpr double least_run_up_k = 20;
constexpr double longest_dead_time_s = 120;

bool starts_any_time(const Traits& traits) { return traits.tuning_drop_of_range > 0; }

}  // namespace

double Tuner::level(double setpoint) const {
  if (phase_ != Phase::oscillation) return setpoint;
  return lowering_ > 0 ? setpoint - 10 * lowering_ : trial_level * setpoint;
}

bool Tuner::choose_trial(const TunerInput& input) {
  setpoint_ = input.setpoint;
  driven_s_ = input.driven_s;
  began_warm_ = input.actual > input.room + 10 * input.degrees_per_k;
  lowering_ = input.traits.tuning_drop_of_range * input.range;
  const WarmTuning warm = input.traits.warm_tuning;
  const bool cold = input.actual < trial_level * input.setpoint;
  cooling_ = !cold && warm == WarmTuning::drop_or_oscillation && input.min_pct < 0;
  if (cold || cooling_) {
    begin(Phase::step, input);
  } else if (warm != WarmTuning::none) {
    begin(Phase::oscillation, input);
  }
  return started();
}

void Tuner::begin(Phase phase, const TunerInput& input) {
  phase_ = phase;
  start_ = input.actual;
  time_s_ = 0;
  curve_ = {};
  output_pct_ = phase == Phase::step || phase == Phase::run_up ? full_pct(input) : 0;
}

double Tuner::moved_k(const TunerInput& input) const {
  return (cooling_ ? -1 : 1) * (input.actual - start_);
}

Tuner::Verdict Tuner::step(const TunerInput& input) {
  if (!started() && !choose_trial(input)) return Verdict::failed;
  time_s_ += input.elapsed_s;
  noise_.add(input.actual);
  const bool moved = input.traits.strict_tuning && input.setpoint != setpoint_;
  if (full_pct(input) == 0 || moved || time_s_ > longest_phase_s) return Verdict::failed;
  switch (phase_) {
    case Phase::oscillation: return run_oscillation(input);
    case Phase::run_up: return run_up(input);
    case Phase::release: return run_release(input);
    default: return run_step(input);
  }
}

bool Tuner::is_too_fast(double k_per_s, const TunerInput& input) const {
  return input.traits.strict_tuning && !cooling_ && k_per_s > fastest_k_per_s * input.degrees_per_k;
}

// The quick readings go by single samples, whose noise shifts the delay.
bool Tuner::is_noisy(const Response& response, const TunerInput& input) const {
  const double noise_k = noise_.noise_k();
  // The corners of a fast curve look like noise, but are less than it moves between two samples.
  if (2 * noise_k < response.rate_k_per_s * input.elapsed_s &&
      response.delay_s > input.elapsed_s / 2)
    return false;
  return (phase_ == Phase::step && noise_k > 0.4) ||
         (noise_k > 0 && 10 * noise_k > response.rate_k_per_s * response.delay_s);
}

// A load that was moving already seems to have a shorter delay than it has.
bool Tuner::was_unsettled(const Response& response) const {
  return driven_s_ > response.delay_s / 2 || (began_warm_ && response.delay_s < 0.5);
}

Tuner::Verdict Tuner::run_step(const TunerInput& input) {
  output_pct_ = full_pct(input);
  if (!quick_) quick_ = step_.step(moved_k(input), input.elapsed_s);
  const bool has_grown = curve_.add(moved_k(input), input.elapsed_s);
  const double noise_k = noise_.noise_k();
  const bool wrong_way = input.traits.strict_tuning &&
                         moved_k(input) < -wrong_way_k * input.degrees_per_k - 2 * noise_k;
  if (wrong_way || is_too_fast(step_.steepest_k_per_s() - 1.5 * noise_k, input))
    return Verdict::failed;
  if (quick_ && !is_noisy(*quick_, input) && !was_unsettled(*quick_)) return accept_quick(input);

  const bool past_level = (cooling_ ? -1 : 1) * (input.actual - trial_level * input.setpoint) > 0;
  const std::optional<Tangent> tangent =
      past_level || (quick_ && has_grown) ? curve_.tangent(noise_k, past_level) : std::nullopt;
  if (tangent) {
    // The steepest of many noisy slopes is a little too steep.
    if (is_too_fast(0.92 * tangent->response.rate_k_per_s, input)) return Verdict::failed;
    if (!was_unsettled(tangent->response)) return conclude(*tangent, input);
    // What the output did before the trial must have come through.
    if (time_s_ >= std::min(2 * driven_s_, longest_dead_time_s)) return release(*tangent, input);
  }
  if (!past_level) return Verdict::running;
  if (!starts_any_time(input.traits)) return Verdict::failed;
  quick_.reset();
  begin(Phase::oscillation, input);
  return Verdict::running;
}

// Whether the zone has all but stopped cooling, as between warm neighbours, or takes too long.
bool Tuner::has_stalled(const TunerInput& input) {
  constexpr double watch_s = 300;
  constexpr double least_fall_k = 0.3;
  if (oscillation_.heating()) {
    watched_s_ = watched_sum_ = 0;
    last_mean_.reset();
    return false;
  }
  watched_s_ += input.elapsed_s;
  watched_sum_ += input.actual * input.elapsed_s;
  if (watched_s_ < watch_s) return false;
  const double mean = watched_sum_ / watched_s_;
  const double fall_k = std::exchange(last_mean_, mean).value_or(mean + least_run_up_k) - mean;
  watched_s_ = watched_sum_ = 0;
  return std::abs(fall_k) < least_fall_k || time_s_ > longest_phase_s - 2 * watch_s;
}

Tuner::Verdict Tuner::run_oscillation(const TunerInput& input) {
  const double level = lowering_ > 0 ? input.setpoint - lowering_ : trial_level * input.setpoint;
  const bool was_heating = oscillation_.heating();
  quick_ = oscillation_.step(input.actual - level, input.elapsed_s);
  if (oscillation_.heating() != was_heating) time_s_ = 0;
  output_pct_ = oscillation_.heating() ? input.max_pct : 0;
  if (quick_ && !is_noisy(*quick_, input)) return accept_quick(input);
  // A zone that a fault has left far too hot must not be heated further.
  const bool may_run_up =
      starts_any_time(input.traits) && input.actual < input.setpoint + least_run_up_k;
  if (quick_ || (may_run_up && has_stalled(input))) begin(Phase::run_up, input);
  return Verdict::running;
}

Tuner::Verdict Tuner::run_up(const TunerInput& input) {
  output_pct_ = full_pct(input);
  const bool at_end = input.actual > std::max(input.setpoint, start_ + least_run_up_k);
  if (!curve_.add(moved_k(input), input.elapsed_s) && !at_end) return Verdict::running;
  if (const auto tangent = curve_.tangent(noise_.noise_k(), at_end))
    return release(*tangent, input);
  return at_end ? Verdict::failed : Verdict::running;
}

Tuner::Verdict Tuner::release(const Tangent& tangent, const TunerInput& input) {
  slope_k_per_s_ = tangent.latest_k_per_s;
  begin(Phase::release, input);
  return Verdict::running;
}

// How far the temperature stays behind the line that it was on is the answer to a step.
Tuner::Verdict Tuner::run_release(const TunerInput& input) {
  if (!curve_.add(slope_k_per_s_ * time_s_ - moved_k(input), input.elapsed_s))
    return Verdict::running;
  const std::optional<Tangent> tangent = curve_.tangent(noise_.noise_k(), false);
  return tangent ? conclude(*tangent, input) : Verdict::running;
}

Response Tuner::process_of(const Response& response, const TunerInput& input) const {
  return {response.rate_k_per_s * 100 / std::abs(full_pct(input)),
          std::max({response.delay_s, input.elapsed_s, 1.0}), response.lag_s};
}

Tuning Tuner::values_for(const Response& response, const TunerInput& input) const {
  const Response process = process_of(response, input);
  Tuning values = design_pid(process);
  values.cooling = cooling_;
  // A derivative part cannot act within a delay of only a few periods.
  if (oscillation_.has_run() && process.delay_s < 2 * input.elapsed_s) {
    values.rate_s = 0;
    values.ramp_s_per_k = std::max(1.0, 2 / response.rate_k_per_s);
  }
  return values;
}

// Only a step from rest shows the whole slope of a load that needs so wide a band that it is cut.
bool Tuner::controls(const Response& response, const TunerInput& input) const {
  const TuningLimits& limits = input.limits[cooling_ ? 1 : 0];
  const bool from_rest = phase_ == Phase::step && driven_s_ == 0;
  return (from_rest || result_.band_k <= limits.band_k) &&
         is_stable(result_, limits, process_of(response, input), input.elapsed_s);
}

Tuner::Verdict Tuner::accept_quick(const TunerInput& input) {
  const Response quick = quick_.value_or(Response{});
  result_ = values_for(quick, input);
  const bool good = fits(result_, input.limits[cooling_ ? 1 : 0]) || controls(quick, input);
  return good ? Verdict::done : Verdict::failed;
}

// The quick reading's values stand if they would control the process as it is now known.
Tuner::Verdict Tuner::conclude(const Tangent& careful, const TunerInput& input) {
  Response cautious = careful.response;
  cautious.delay_s += careful.doubt_s;
  for (const Response& response : {quick_.value_or(cautious), cautious}) {
    result_ = values_for(response, input);
    if (controls(careful.response, input)) return Verdict::done;
  }
  return Verdict::failed;
}

}  // namespace zonetwin::core
