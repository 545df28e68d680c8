#include "controller_core/tuning/pid_design.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "controller_core/control/pid.hpp"

#include "controller_core/model/portable_math.hpp"

namespace zonetwin::core {

Tuning design_pid(const Response& process) {
  // Multiples of the delay. They trade some speed for a start from cold without overshoot.
  constexpr double band_delays = 2.2;  // times the slope
  constexpr double reset_delays = 11;
  constexpr double rate_delays = 1;
  return {false, band_delays * process.rate_k_per_s * process.delay_s,
          reset_delays * process.delay_s, rate_delays * process.delay_s};
}

bool fits(const Tuning& tuning, const TuningLimits& limits) {
  return tuning.band_k <= limits.band_k && tuning.reset_s <= limits.reset_s &&
         tuning.rate_s <= limits.rate_s;
}

// By Nyquist, on a process that integrates after a dead time and a lag.
bool is_stable(const Tuning& tuning, const TuningLimits& limits, const Response& process,
               double period_s) {
  // A load that loses heat is tamer than this model, so a small margin will do.
  constexpr double gain_margin = 1.15;
  const double band_k =
      std::min(std::ceil(tuning.band_k / limits.band_step_k) * limits.band_step_k, limits.band_k);
  const double reset_s = std::min(tuning.reset_s, limits.reset_s);
  const double rate_s = std::min(tuning.rate_s, limits.rate_s);
  const double filter_s = std::max(rate_s, 1.0) / rate_over_filter_time;
  const double dead_s = process.delay_s - process.lag_s + period_s / 2;
  double omega = 0.01 / (process.delay_s + period_s);
  for (int i = 0; i < 100; ++i, omega *= 1.1) {
    const double derivative = omega * rate_s / (1 + omega * filter_s * omega * filter_s);
    const double real = 1 + derivative * omega * filter_s;
    const double imaginary = derivative - 1 / (omega * reset_s);
    const double gain = process.rate_k_per_s / band_k * portable_hypot(real, imaginary) / omega /
                        portable_hypot(1, omega * process.lag_s);
    const double phase_left = std::numbers::pi / 2 + portable_atan(imaginary / real) -
                              portable_atan(omega * process.lag_s) - omega * dead_s;
    if (gain * gain_margin > 1 && phase_left < 0) return false;
  }
  return true;
}

}  // namespace zonetwin::core
