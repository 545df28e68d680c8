// PID control for heating and cooling, with the derivative on the filtered actual value.
//
// The three parts are summed in degrees, and the sum's sign picks the band that turns it into
// percent. So the output is continuous where heating hands over to cooling.
#pragma once

#include <algorithm>

#include "controller_core/model/per_zone.hpp"

namespace zonetwin::core {

inline constexpr double rate_over_filter_time = 5;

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

class Pids {
 public:
  // The integral part keeps its worth in percent, as far as that lies within the new limits.
  void configure(int zone, const PidConfig& config, double min_pct, double max_pct) {
    const double integral_k = integral_k_[zone];
    const double integral_pct = integral_k * (integral_k > 0 ? heat_ : cool_).pct_per_k[zone];
    heat_.configure(zone, config.heat);
    cool_.configure(zone, config.cool);
    filter_share_[zone] = config.filter_share;
    dead_band_k_[zone] = config.dead_band_k;
    set_integral_pct(zone, std::clamp(integral_pct, min_pct, max_pct));
  }
  void reset(int zone) {
    integral_k_[zone] = lagging_[zone] = 0;
    cooling_[zone] = 0;
  }
  void set_integral_pct(int zone, double pct) {
    integral_k_[zone] = pct * 0.01 * (pct > 0 ? heat_ : cool_).band_k[zone];
  }

  // Runs in every period, also while the zone does not control, so that it starts without a kick.
  // `continues`: the last value was a reading too.
  void track(int zone, double actual, bool continues) {
    const double lagging = pick(continues, lagging_[zone], actual);
    // The tiny term keeps a value that decays to 0 out of the slow subnormal numbers.
    lagging_[zone] = lagging + ((actual - lagging) * filter_share_[zone] + 1e-100);
  }
  bool integrates(int zone) const { return heat_.reset_share[zone] * heat_.pct_per_k[zone] > 0; }
  void forget_slope(int zone, double actual) { lagging_[zone] = actual; }

  // Where the actual value will be after the heating's rate time.
  double projected(int zone, double actual) const {
    return actual + heat_.rate_gain[zone] * (actual - lagging_[zone]);
  }

  bool is_cooling(int zone) const { return cooling_[zone] != 0; }

  // The output in percent, from `min_pct` to `max_pct`. Unless it `runs`, its state stays. Without
  // `may_cool`, the zone is not cooling and `min_pct` is 0, so the compiler can drop that side.
  template <bool may_cool>
  double step(int zone, bool runs, double setpoint, double actual, double min_pct, double max_pct) {
    const bool was_cooling = may_cool & is_cooling(zone);
    // A side without an integral part leaves the other's alone, and only lets it run down.
    const double own_share = pick(was_cooling, cool_.reset_share[zone], heat_.reset_share[zone]);
    const double other_share = pick(was_cooling, heat_.reset_share[zone], cool_.reset_share[zone]);
    const bool is_others = (was_cooling & (integral_k_[zone] > 0)) |
                           (!was_cooling & (integral_k_[zone] < 0) & (min_pct < 0));
    const double reset_share = pick((own_share == 0) & is_others, other_share, own_share);
    const double rate_gain = pick(was_cooling, cool_.rate_gain[zone], heat_.rate_gain[zone]);
    const double error_k = setpoint - actual;
    const double integral_k = pick(reset_share != 0, integral_k_[zone], 0);
    const double sum_k = error_k - rate_gain * (actual - lagging_[zone]) + integral_k;

    const bool heats = sum_k >= 0;
    const double heat_pct = sum_k * heat_.pct_per_k[zone];
    const double cool_pct =
        may_cool ? std::min(sum_k + dead_band_k_[zone], 0.0) * cool_.pct_per_k[zone] : 0;
    // Against wind-up, the integral part rests while the output is at the limit that it pushes to.
    const bool heat_free = ((heat_pct < max_pct) & (heat_.pct_per_k[zone] > 0)) | (error_k < 0);
    const bool cool_free = ((cool_pct > min_pct) & (cool_.pct_per_k[zone] > 0)) | (error_k > 0);
    const bool integrates = (heats & heat_free) | (!heats & cool_free);
    const double next_k = integral_k + pick(integrates, error_k * reset_share, 0);
    integral_k_[zone] = pick(runs, next_k, integral_k_[zone]);
    cooling_[zone] = pick<Flag>(runs, !heats & (min_pct < 0), cooling_[zone]);
    return pick(heats, std::min(heat_pct, max_pct), std::max(cool_pct, min_pct));
  }

 private:
  struct Sides {
    void configure(int zone, const PidSide& side) {
      pct_per_k[zone] = side.pct_per_k;
      reset_share[zone] = side.reset_share;
      rate_gain[zone] = side.rate_gain;
      band_k[zone] = side.band_k;
    }

    PerZone<double> pct_per_k{}, reset_share{}, rate_gain{}, band_k{};
  };

  Sides heat_, cool_;
  PerZone<double> filter_share_{}, dead_band_k_{}, integral_k_{}, lagging_{};
  PerZone<Flag> cooling_{};
};

}  // namespace zonetwin::core
