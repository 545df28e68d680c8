// A zone's alarms as bits, and the delay between finding one and reporting it.
#pragma once

#include <array>
#include <cstdint>

#include "controller_core/model/per_zone.hpp"

namespace zonetwin::core {

using Alarms = std::uint32_t;

// The bits below 16 are those of the Feller status word.
namespace alarm {
inline constexpr Alarms lo = 1U << 1U;
inline constexpr Alarms hi = 1U << 2U;
inline constexpr Alarms sensor_break = 1U << 3U;
inline constexpr Alarms sensor_short = 1U << 4U;
inline constexpr Alarms dev_low = 1U << 9U;
inline constexpr Alarms dev_high = 1U << 10U;
inline constexpr Alarms current = 1U << 12U;
inline constexpr Alarms hihi = 1U << 13U;
inline constexpr Alarms ssr = 1U << 14U;
inline constexpr Alarms first = 1U << 16U;  // the two configurable alarms
inline constexpr Alarms second = 1U << 17U;
inline constexpr Alarms external = 1U << 18U;  // a current fault from a digital input
inline constexpr Alarms actuator = 1U << 19U;  // heat that the output does not explain
inline constexpr int bits = 20;

inline constexpr Alarms deviation = dev_low | dev_high;
inline constexpr Alarms sensor = sensor_break | sensor_short;
}  // namespace alarm

struct AlarmDelays {
  int usual_ticks = 0;
  int first_ticks = 0;
  int second_ticks = 0;
};

class AlarmTimers {
 public:
  void reset(int zone) { found_[zone] = passed_[zone] = 0; }

  // Whether an alarm has come or gone, or is still waiting. Only then has `step` any work.
  bool runs(int zone, Alarms found) const {
    return (found != passed_[zone]) | (found != found_[zone]);
  }
  void step(int zone, Alarms found, const AlarmDelays& delays, int elapsed_ticks);
  // Those of the found alarms that have lasted long enough.
  Alarms passed(int zone) const { return passed_[zone]; }

 private:
  PerZone<Alarms> found_{}, passed_{};
  PerZone<std::array<int, alarm::bits>> ticks_{};
};

}  // namespace zonetwin::core
