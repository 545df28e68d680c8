// A zone's state as the buses show it.
#pragma once

#include <cstdint>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

// The Feller status word has the alarm bits, and these.
namespace status {
inline constexpr unsigned ok = 1U << 0U;
inline constexpr unsigned alarms = alarm::lo | alarm::hi | alarm::sensor | alarm::deviation |
                                   alarm::current | alarm::hihi | alarm::ssr;
inline constexpr unsigned mode_shift = 5;
inline constexpr unsigned tuning_failed = 1U << 7U;
inline constexpr unsigned tuning = 1U << 8U;
inline constexpr unsigned setpoint_changed = 1U << 11U;
}  // namespace status

// The Elotech control byte and controller status. Writing an error's bit clears the error.
namespace control {
inline constexpr unsigned zone = 1U << 0U;
inline constexpr unsigned tuning = 1U << 1U;
inline constexpr unsigned local = 1U << 2U;
inline constexpr unsigned second_setpoint = 1U << 3U;
inline constexpr unsigned tuning_error = 1U << 4U;
inline constexpr unsigned ramp = 1U << 5U;
inline constexpr unsigned sensor_error = 1U << 6U;
inline constexpr unsigned system_error = 1U << 7U;
}  // namespace control

inline std::uint16_t status_word(const Zone& zone) {
  const Alarms alarms = zone.alarms();
  unsigned word =
      (alarms & status::alarms) | ((alarms & alarm::external) != 0 ? alarm::current : 0);
  if (word == 0 && !(zone.tuning_failed() && zone.config().failed_tuning_is_not_ok))
    word |= status::ok;
  if ((alarms & alarm::deviation) != 0 && zone.setpoint_is_new()) word |= status::setpoint_changed;
  if (zone.tuning()) word |= status::tuning;
  if (zone.tuning_failed()) word |= status::tuning_failed;
  return word | static_cast<unsigned>(zone.mode()) << status::mode_shift;
}

}  // namespace zonetwin::core
