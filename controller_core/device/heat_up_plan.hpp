// How the zones of a device share a heat-up. It supplies them with a cap or a wait, and with the
// temperature to hold meanwhile.
#pragma once

#include <array>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

// The values of Setting::heat_up_mode.
enum class HeatUpMode : std::uint8_t { direct, synchronous, economy };

class HeatUpPlan {
 public:
  // Holds each zone's power back as it gets ahead of the slowest.
  void heat_together(Zones& zones);
  // Lets a zone wait until it needs as long as the slowest still does.
  void heat_just_in_time(Zones& zones);

 private:
  // The derivative multiplies a sensor's noise, which would make the caps flicker and cut every
  // pulse short. So a noisy zone's values are smoothed.
  struct Trend {
    void step(const Zone& zone);

    std::array<Tenths, 2> last{};
    int samples = 0;
    double bends = 0;  // the mean size of the second difference
    double projected = 0;
    double actual = 0;  // in tenths
  };
  struct Wait {
    Tenths best = never_below;
    bool holds = false;
    int warm_ticks = 0;  // left of a while after it last asked for heat
  };

  void hold(Zones& zones, int index, bool held_back, bool far_ahead);

  std::array<Trend, max_zones> trends_{};
  std::array<Wait, max_zones> waits_{};
};

}  // namespace zonetwin::core
