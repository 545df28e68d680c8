// What a zone delivers, with a lag of a minute.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "controller_core/model/per_zone.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

class MeanOutputs {
 public:
  double pct(int zone) const { return pct_[zone]; }
  void set_pct(int zone, double pct) { pct_[zone] = pct; }
  void reset(int zone) {
    pct_[zone] = 0;
    runs_[zone] = settled_ticks_[zone] = by_cycles_[zone] = level_ticks_[zone] = 0;
  }
  bool runs(int zone) const { return runs_[zone] != 0; }
  // The lag then rests, and a `CycleMean` sets the value.
  void go_by_cycles(int zone, bool does) { by_cycles_[zone] = does; }

  // It runs while the zone is in its band. An alarm makes it rest, but only on a working value:
  // one that has had time to settle `at_setpoint`.
  void watch(int zone, bool in_band, bool at_setpoint, bool alarmed, int elapsed_ticks) {
    constexpr int settling_ticks = 600 * ticks_per_second;
    const int ticks = settled_ticks_[zone] + pick(at_setpoint, elapsed_ticks, 0);
    settled_ticks_[zone] = pick(in_band, std::min(ticks, +settling_ticks), 0);
    runs_[zone] = in_band & (!alarmed | (ticks < settling_ticks));
  }

  // A zone has levelled out once it has stayed within 3 K for 2 minutes, below its full output.
  void watch_level(int zone, int actual_tenths, bool is_full, int elapsed_ticks) {
    const bool stays = (std::abs(actual_tenths - level_[zone]) <= 30) & !is_full;
    level_[zone] = pick(stays, level_[zone], actual_tenths);
    level_ticks_[zone] =
        pick(stays, std::min(level_ticks_[zone] + elapsed_ticks, +levelling_ticks), 0);
  }
  bool is_level(int zone) const { return level_ticks_[zone] >= levelling_ticks; }

  // Where the band alone would let the end of a heat-up in.
  void rest_unless_reached(int zone, bool applies) {
    runs_[zone] &= !applies | (settled_ticks_[zone] > 0);
  }

  void step(int zone, bool controls, double pct, int elapsed_ticks) {
    const double share = elapsed_ticks * (1.0 / (60 * ticks_per_second));
    double& mean = pct_[zone];
    // The tiny term keeps a value that decays to 0 out of the slow subnormal numbers.
    mean += pick(controls & (runs_[zone] != 0) & (by_cycles_[zone] == 0),
                 (pct - mean) * share + 1e-100, 0);
  }

 private:
  static constexpr int levelling_ticks = 120 * ticks_per_second;

  PerZone<double> pct_{};
  PerZone<Flag> runs_{}, by_cycles_{};
  PerZone<int> settled_ticks_{}, level_{}, level_ticks_{};
};

}  // namespace zonetwin::core
