// Heaters on a weak supply: each gives 1 / (1 + sag × the watts of the others) of its power.
//
// The others count with their mean over the last second, so it does not matter how the pulses of
// one output cycle overlap. A heater's effect on itself is part of its rating.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "thermal_model/network/delay_line.hpp"

namespace zonetwin::thermal {

class SharedSupply {
 public:
  explicit SharedSupply(double step_s) : window_steps_(std::max(window_s / step_s, 1.0)) {}

  void connect(int body, double sag_per_w, double initial_w) {
    heaters_.push_back({body, sag_per_w, initial_w, DelayLine(window_steps_, initial_w)});
  }
  bool empty() const { return heaters_.empty(); }

  // Takes one step's power of all bodies, and lowers that of the connected ones.
  void sag(std::span<double> heater_w) {
    double total_w = 0;
    for (Heater& heater : heaters_) {
      const double now_w = heater_w[heater.body];
      heater.mean_w += (now_w - heater.window.pass(now_w)) / window_steps_;
      total_w += heater.mean_w;
    }
    for (const Heater& heater : heaters_) {
      heater_w[heater.body] /= 1 + heater.sag_per_w * std::max(total_w - heater.mean_w, 0.0);
    }
  }

 private:
  static constexpr double window_s = 1;

  struct Heater {
    int body;
    double sag_per_w;
    double mean_w;
    DelayLine window;
  };

  double window_steps_;
  std::vector<Heater> heaters_;
};

}  // namespace zonetwin::thermal
