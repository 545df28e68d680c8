// How much of a zone's output its pulses really deliver. A long pulse ends with the output of that
// moment, and a measuring sequence cuts into any.
#pragma once

#include <array>
#include <cmath>

#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class PulseShare {
 public:
  void step(int output_pct, int on_slots) {
    follow(asked_, output_pct);
    follow(given_, 100.0 / slots_per_tick * on_slots);
  }

  // 1 while there is too little to tell by, or hardly a difference.
  double value() const {
    const double share = asked_[1] > 0.5 && given_[1] > 0.05 ? given_[1] / asked_[1] : 1;
    return std::abs(share - 1) < 0.03 ? 1 : share;
  }

 private:
  // Two lags of a minute, of which the second smooths the pulses away.
  static void follow(std::array<double, 2>& lags, double pct) {
    constexpr double step = 1.0 / (60 * ticks_per_second);
    lags[0] += (pct - lags[0]) * step + 1e-100;
    lags[1] += (lags[0] - lags[1]) * step;
  }

  std::array<double, 2> asked_{}, given_{};
};

}  // namespace zonetwin::core
