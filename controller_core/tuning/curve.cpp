#include "controller_core/tuning/curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace zonetwin::core {
namespace {

constexpr double resolution_noise_k = 0.06;
constexpr double least_move_k = 9;
constexpr double least_stretch_k = 1.5;  // so that the input's steps hardly count

}  // namespace

bool Curve::add(double moved_k, double elapsed_s) {
  sum_k_ += moved_k;
  if (++samples_ < samples_per_point_) return false;
  sums_k_[points_ + 1] = sums_k_[points_] + sum_k_ / samples_;
  sum_k_ = samples_ = 0;
  if (++points_ == capacity) {
    points_ /= 2;
    samples_per_point_ *= 2;
    for (int i = 1, twice = 2; i <= points_; ++i, twice += 2) sums_k_[i] = sums_k_[twice] / 2;
  }
  point_s_ = samples_per_point_ * elapsed_s;
  return true;
}

int Curve::steepest(int width, int last) const {
  int best = 0;
  for (int first = 1; first <= last; ++first) {
    if (slope(first, width) > slope(best, width)) best = first;
  }
  return best;
}

Tangent Curve::tangent_at(int first, int width, double noise_k) const {
  const double rate_k_per_s = slope(first, width);
  const auto delay_from = [&](double start_k) {
    return (first + width) * point_s_ - (mean_k(first, 2 * width) - start_k) / rate_k_per_s;
  };
  const auto point_at = [&](double time_s) {
    return std::clamp(static_cast<int>(time_s / point_s_), 1, points_ - 1);
  };
  // Early in the delay nothing has moved yet, so those points give the start without its noise.
  const int quiet_points = point_at(delay_from(mean_k(0, 1)) / 4);
  const double start_k = noise_k > 0 ? mean_k(0, quiet_points) : 0;
  const double delay_s = delay_from(start_k);
  // After a plain lag, the curve has moved by 1/e of what the tangent does in as long.
  const double lag_s =
      std::numbers::e * (mean_k(point_at(delay_s) - 1, 2) - start_k) / rate_k_per_s;
  const double doubt_s =
      1.5 * noise_k / std::sqrt(quiet_points * samples_per_point_) / rate_k_per_s;
  return {{rate_k_per_s, delay_s, std::max(std::min(lag_s - 3 * doubt_s, 0.7 * delay_s), 0.0)},
          doubt_s,
          slope(points_ - 2 * width, width)};
}

std::optional<Tangent> Curve::tangent(double noise_k, bool last_chance) const {
  if (points_ < 4 || mean_k(points_ - 1, 1) - mean_k(0, 1) < least_move_k) return std::nullopt;
  const double precision = last_chance ? 0.06 : 0.03;
  for (int width = 1; 3 * width <= points_; ++width) {
    const int last = points_ - 2 * width;
    const int best = steepest(width, last);
    const double error = std::max(noise_k, resolution_noise_k) *
                         std::sqrt(2.0 / (width * samples_per_point_)) / (width * point_s_);
    const double rate_k_per_s = slope(best, width);
    if (error > precision * rate_k_per_s || rate_k_per_s * width * point_s_ < least_stretch_k)
      continue;

    // The earlier the tangent touches, the less an error of its slope shifts the delay.
    int first = 0;
    while (slope(first, width) < 0.98 * rate_k_per_s - 2 * error) ++first;
    const Tangent found = tangent_at(first, width, noise_k);
    const Response& response = found.response;
    // The slope is constant if it has hardly grown in the last quarter of the rise.
    const double rise_s = (last + width) * point_s_ - response.delay_s + response.lag_s;
    const int earlier = last - std::max(static_cast<int>(rise_s / 4 / point_s_), 1);
    const double allowed = (last_chance ? 1.1 : 1.02) * slope(steepest(width, earlier), width);
    if (earlier < 0 || rate_k_per_s > allowed + error) return std::nullopt;
    return found;
  }
  return std::nullopt;
}

void NoiseMeter::add(double reading_k) {
  if (++samples_ > 2) bends_k_ += std::abs(reading_k - 2 * last_k_[0] + last_k_[1]);
  last_k_ = {reading_k, last_k_[0]};
}

double NoiseMeter::noise_k() const {
  // The mean size of the second difference of normal noise, which is sqrt(12 / pi).
  constexpr double bend_per_noise = 1.954;
  const double noise_k = samples_ > 2 ? bends_k_ / (samples_ - 2) / bend_per_noise : 0;
  return noise_k > resolution_noise_k ? noise_k : 0;
}

}  // namespace zonetwin::core
