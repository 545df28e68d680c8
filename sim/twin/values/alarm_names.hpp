// A zone's alarms as value paths and the event log name them.
#pragma once

#include <array>
#include <string_view>

#include "controller_core/supervision/alarms.hpp"

namespace zonetwin::sim {

struct AlarmName {
  std::string_view name;
  core::Alarms bits;
};

inline constexpr std::array<AlarmName, 11> alarm_names{{
    {"alarm/lo", core::alarm::lo},
    {"alarm/hi", core::alarm::hi},
    {"alarm/hihi", core::alarm::hihi},
    {"alarm/dev_low", core::alarm::dev_low},
    {"alarm/dev_high", core::alarm::dev_high},
    {"alarm/sensor_break", core::alarm::sensor_break},
    {"alarm/sensor_short", core::alarm::sensor_short},
    {"alarm/current", core::alarm::current | core::alarm::external},
    {"alarm/ssr", core::alarm::ssr | core::alarm::actuator},
    {"alarm/a1", core::alarm::first},
    {"alarm/a2", core::alarm::second},
}};

}  // namespace zonetwin::sim
