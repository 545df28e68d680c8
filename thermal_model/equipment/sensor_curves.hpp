// What temperature sensors put out: the ITS-90 reference functions and IEC 60751.
#pragma once

#include <algorithm>
#include <array>

namespace zonetwin::thermal {

// Against a cold junction at 0 °C.
double type_j_mv(double temperature_c);
double type_k_mv(double temperature_c);
double pt100_ohm(double temperature_c);

// A curve sampled for the tick's sake. It is within 0.005 K of the function from -200 to 1372 °C,
// and level beyond.
class SampledCurve {
 public:
  explicit SampledCurve(double (*curve)(double));

  double at(double temperature_c) const {
    const double held_c = held(temperature_c);
    return at(cell(held_c), held_c);
  }

  // The steps of that. The first two need no table, and so work on many at once.
  static double held(double temperature_c) {
    // In this order, even a NaN stays within the table.
    return std::min(std::max(1 * low_c, temperature_c), 1 * high_c);
  }
  static int cell(double held_c) { return static_cast<int>((held_c - low_c) / step_k); }
  double at(int cell, double held_c) const {
    return lines_[cell].at_zero + lines_[cell].per_k * held_c;
  }

 private:
  static constexpr double low_c = -200;
  static constexpr double high_c = 1372;
  static constexpr double step_k = 2;

  struct Line {
    double at_zero;
    double per_k;
  };
  std::array<Line, static_cast<int>((high_c - low_c) / step_k) + 1> lines_{};
};

const SampledCurve& type_j_curve();
const SampledCurve& type_k_curve();
const SampledCurve& pt100_curve();

}  // namespace zonetwin::thermal
