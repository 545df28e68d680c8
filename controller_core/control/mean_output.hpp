// What a zone delivers, with a lag of a minute.
#pragma once

#include <algorithm>

#include "controller_core/model/per_zone.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class MeanOutputs {
 public:
  double pct(int zone) const { return pct_[zone]; }
  void set_pct(int zone, double pct) { pct_[zone] = pct; }
  void reset(int zone) {
    pct_[zone] = 0;
    runs_[zone] = settled_ticks_[zone] = 0;
  }

  // It runs while the zone is in its band. An alarm makes it rest, but only on a working value:
  // one that has had time to settle `at_setpoint`.
  void watch(int zone, bool in_band, bool at_setpoint, bool alarmed, int elapsed_ticks) {
    constexpr int settling_ticks = 600 * ticks_per_second;
    const int ticks = settled_ticks_[zone] + pick(at_setpoint, elapsed_ticks, 0);
    settled_ticks_[zone] = pick(in_band, std::min(ticks, +settling_ticks), 0);
    runs_[zone] = in_band & (!alarmed | (ticks < settling_ticks));
  }

  // Where the band alone would let the end of a heat-up in.
  void rest_unless_reached(int zone, bool applies) {
    runs_[zone] &= !applies | (settled_ticks_[zone] > 0);
  }

  void step(int zone, bool controls, double pct, int elapsed_ticks) {
    const double share = elapsed_ticks * (1.0 / (60 * ticks_per_second));
    double& mean = pct_[zone];
    // The tiny term keeps a value that decays to 0 out of the slow subnormal numbers.
    mean += pick(controls & (runs_[zone] != 0), (pct - mean) * share + 1e-100, 0);
  }

 private:
  PerZone<double> pct_{};
  PerZone<Flag> runs_{};
  PerZone<int> settled_ticks_{};
};

}  // namespace zonetwin::core
