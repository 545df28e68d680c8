// A zone's output with a lag of a minute, taken while the zone is in order.
#pragma once

#include "controller_core/model/per_zone.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class MeanOutputs {
 public:
  double pct(int zone) const { return pct_[zone]; }
  void set_pct(int zone, double pct) { pct_[zone] = pct; }
  void set_in_order(int zone, bool in_order) { in_order_[zone] = in_order; }

  void step(int zone, bool controls, double pct, int elapsed_ticks) {
    const double share = elapsed_ticks * (1.0 / (60 * ticks_per_second));
    double& mean = pct_[zone];
    // The tiny term keeps a value that decays to 0 out of the slow subnormal numbers.
    mean += pick(controls & (in_order_[zone] != 0), (pct - mean) * share + 1e-100, 0);
  }

 private:
  PerZone<double> pct_{};
  PerZone<Flag> in_order_{};
};

}  // namespace zonetwin::core
