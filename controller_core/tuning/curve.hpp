// The whole answer to a step, kept in a fixed number of means, and the tangent that fits it however
// noisy the readings are.
#pragma once

#include <array>
#include <optional>

#include "controller_core/tuning/step_trial.hpp"

namespace zonetwin::core {

struct Tangent {
  Response response;
  double doubt_s = 0;  // how much longer the noise allows the delay to be
  double latest_k_per_s = 0;
};

class Curve {
 public:
  // Gives true when it has gained a point.
  bool add(double moved_k, double elapsed_s);
  // None while the slope is still growing, or is lost in the noise. On its `last_chance`, a
  // rougher one will do.
  std::optional<Tangent> tangent(double noise_k, bool last_chance) const;

 private:
  static constexpr int capacity = 64;

  // Of the points from `first` on.
  double mean_k(int first, int points) const {
    return (sums_k_[first + points] - sums_k_[first]) / points;
  }
  // From `width` points to as many after them.
  double slope(int first, int width) const {
    return (mean_k(first + width, width) - mean_k(first, width)) / (width * point_s_);
  }
  int steepest(int width, int last) const;
  Tangent tangent_at(int first, int width, double noise_k) const;

  std::array<double, capacity + 1> sums_k_{};  // of the points before each
  int points_ = 0;
  int samples_per_point_ = 1;
  double point_s_ = 0;
  int samples_ = 0;  // of the next point
  double sum_k_ = 0;
};

// The standard deviation of a reading that moves smoothly, or 0 for no more than its resolution.
class NoiseMeter {
 public:
  void add(double reading_k);
  double noise_k() const;

 private:
  std::array<double, 2> last_k_{};
  double bends_k_ = 0;
  int samples_ = 0;
};

}  // namespace zonetwin::core
