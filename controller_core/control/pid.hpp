// PID control for heating and cooling, with the derivative on the filtered actual value.
//
// The three parts are summed in degrees, and the sum's sign picks the band that turns it into
// percent. So the output is continuous where heating hands over to cooling.
#pragma once

#include <algorithm>

namespace zonetwin::core {

struct PidSide {
  double band_k = 0;  // 0 leaves this side to a comparator
  double pct_per_k = 0;
  double reset_share = 0;  // the period over the reset time; 0 is no integral part
  double rate_gain = 0;    // the rate time over the filter time
};

struct PidConfig {
  PidSide heat;
  PidSide cool;
  double filter_share = 1;
  double dead_band_k = 0;
};

class Pid {
 public:
  // Runs in every period, also while the zone does not control, so that it starts without a kick.
  void track(const PidConfig& config, double actual) {
    // The tiny term keeps a value that decays to 0 out of the slow subnormal numbers.
    lagging_ += (actual - lagging_) * config.filter_share + 1e-100;
  }
  void forget_slope(double actual) { lagging_ = actual; }

  // Where the actual value will be after the heating's rate time.
  double projected(const PidConfig& config, double actual) const {
    return actual + config.heat.rate_gain * (actual - lagging_);
  }

  // The output in percent, from `min_pct` to `max_pct`.
  double step(const PidConfig& config, double setpoint, double actual, double min_pct,
              double max_pct) {
    const PidSide& side = cooling_ ? config.cool : config.heat;
    const double error_k = setpoint - actual;
    if (side.reset_share == 0) integral_k_ = 0;
    const double sum_k = error_k - side.rate_gain * (actual - lagging_) + integral_k_;

    // Against wind-up, the integral part rests while the output is at the limit that it pushes to.
    if (sum_k >= 0) {
      const double pct = sum_k * config.heat.pct_per_k;
      if ((pct < max_pct && config.heat.band_k > 0) || error_k < 0)
        integral_k_ += error_k * side.reset_share;
      cooling_ = false;
      return std::min(pct, max_pct);
    }
    const double pct = std::min(sum_k + config.dead_band_k, 0.0) * config.cool.pct_per_k;
    if ((pct > min_pct && config.cool.band_k > 0) || error_k > 0)
      integral_k_ += error_k * side.reset_share;
    cooling_ = min_pct < 0;
    return std::max(pct, min_pct);
  }

  double integral_pct(const PidConfig& config) const {
    return integral_k_ * (integral_k_ > 0 ? config.heat : config.cool).pct_per_k;
  }
  void set_integral_pct(const PidConfig& config, double pct) {
    integral_k_ = pct * 0.01 * (pct > 0 ? config.heat : config.cool).band_k;
  }

 private:
  double integral_k_ = 0;
  double lagging_ = 0;
  bool cooling_ = false;
};

}  // namespace zonetwin::core
