// From a sensor's millivolts or ohms to its temperature, between -200 and 1010 °C.
#pragma once

#include <algorithm>
#include <array>

#include "controller_core/model/profile.hpp"

namespace zonetwin::core {

class Linearisation {
 public:
  static constexpr int points = 122;  // of the source table, 10 K apart

  explicit Linearisation(double (*signal_at_point)(int));

  // A look-up has two steps, of which the first needs no table and so works on many at once.
  double lowest() const { return lowest_; }
  double cells_per_unit() const { return cells_per_unit_; }
  static double position(double signal, double lowest, double cells_per_unit) {
    // In this order, even a NaN stays within the table.
    return std::min(std::max(0.0, (signal - lowest) * cells_per_unit), 1.0 * cells);
  }
  // `cell` is the whole part of the position.
  double celsius(int cell, double position) const {
    return lines_[cell].at_zero_c + lines_[cell].slope * position;
  }

  // The other way, for the cold junction.
  double signal(double temperature_c) const;

 private:
  // The table is resampled at even steps of the signal, so that a look-up needs no search.
  static constexpr int cells = 512;

  struct Line {
    double at_zero_c;
    double slope;
  };

  double (*signal_at_point_)(int);
  double lowest_;
  double cells_per_unit_;
  std::array<Line, cells + 1> lines_{};
};

// Null for an input that is linear.
const Linearisation* linearisation_of(InputKind kind);

}  // namespace zonetwin::core
