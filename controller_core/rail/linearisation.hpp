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

  double celsius(double signal) const {
    // In this order, even a NaN stays within the table.
    const double position =
        std::min(std::max(0.0, (signal - lowest_) * cells_per_unit_), 1.0 * cells);
    const auto cell = static_cast<int>(position);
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
