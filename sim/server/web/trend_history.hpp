// The recent course of every zone, in memory that does not grow with time.
//
// Zones are sampled once a simulated second. Six rings of equal length hold the samples and their
// means over 5, 25, 125, 625 and 3125 s, so a span of minutes or of weeks has some hundred points.
// A restore or a reset starts the history anew, as the past that it holds is no longer the twin's.
#pragma once

#include "sim/scenario/steps/bench.hpp"
#include "sim/server/web/zone_probe.hpp"

namespace zonetwin::sim {

class TrendHistory : public Observer {
 public:
  static constexpr std::array<std::string_view, 4> quantities{"setpoint_c", "actual_c", "true_c",
                                                              "output_pct"};
  // The quantities in tenths, or `gap` where there was none to read.
  using Sample = std::array<std::int16_t, quantities.size()>;
  static constexpr std::int16_t gap = INT16_MIN;

  struct Curves {
    int period_s = 1;
    std::vector<double> time_s;              // rising, and the last is now
    std::vector<std::vector<Sample>> zones;  // a sample for each time
  };

  explicit TrendHistory(const Twin& twin);

  void on_tick(const Twin& twin) override;
  void on_state_restored(const Twin& twin, bool from_start) override;

  // The last `span` of these zones of a device, from the finest ring that reaches so far back.
  Curves curves(const Twin& twin, int device, std::span<const int> zones, Ticks span);

 private:
  struct DeviceRings {
    ZoneProbe probe;
    int zones = 0;                // the most that the device has had
    std::vector<Sample> samples;  // by level, then place in the ring, then zone
  };

  std::span<Sample> row(DeviceRings& rings, int level, std::int64_t number) const;
  void widen(DeviceRings& rings, int zones) const;
  void record(const Twin& twin);
  void condense(DeviceRings& rings, int level, std::int64_t number) const;

  std::int64_t length_;   // of each ring
  std::int64_t first_s_;  // the first second that was sampled
  std::vector<DeviceRings> rings_;
};

}  // namespace zonetwin::sim
