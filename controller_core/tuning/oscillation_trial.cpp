#include "controller_core/tuning/oscillation_trial.hpp"

namespace zonetwin::core {
namespace {

constexpr double hysteresis_k = 3;  // each way, so that the slopes develop
constexpr int switches_before_second_oscillation = 3;

}  // namespace

std::optional<Response> OscillationTrial::step(double above_level_k, double elapsed_s) {
  since_switch_s_ += elapsed_s;
  const double behind_k = heating() ? -above_level_k : above_level_k;
  if (behind_k > run_on_k_) {
    run_on_k_ = behind_k;
    run_on_s_ = since_switch_s_;
  }
  if (behind_k > -hysteresis_k) return std::nullopt;

  if (switches_ >= switches_before_second_oscillation) {
    // Rise and fall together are the slope of a whole step, and the two run-ons average the delay.
    sum_.rate_k_per_s += (run_on_k_ - behind_k) / (since_switch_s_ - run_on_s_);
    sum_.delay_s += run_on_s_ / 2;
  }
  ++switches_;
  since_switch_s_ = run_on_k_ = run_on_s_ = 0;
  return switches_ == switches_before_second_oscillation + 2 ? std::optional(sum_) : std::nullopt;
}

}  // namespace zonetwin::core
