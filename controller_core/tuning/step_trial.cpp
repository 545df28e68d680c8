#include "controller_core/tuning/step_trial.hpp"

namespace zonetwin::core {
namespace {

// A slope is taken over a stretch this long, so that the input's steps of 0.1 K hardly count.
constexpr double stretch_k = 3;
constexpr double stretch_s = 4;
constexpr double growth = 1.02;
constexpr int level_stretches_needed = 2;

}  // namespace

std::optional<Response> StepTrial::step(double moved_k, double elapsed_s) {
  time_s_ += elapsed_s;
  if (moved_k - mark_k_ < stretch_k || time_s_ - mark_s_ < stretch_s) return std::nullopt;

  const double slope = (moved_k - mark_k_) / (time_s_ - mark_s_);
  level_stretches_ = slope > growth * steepest_.rate_k_per_s ? 0 : level_stretches_ + 1;
  if (slope > steepest_.rate_k_per_s) steepest_ = {slope, time_s_ - moved_k / slope};
  mark_s_ = time_s_;
  mark_k_ = moved_k;
  return level_stretches_ >= level_stretches_needed ? std::optional(steepest_) : std::nullopt;
}

}  // namespace zonetwin::core
