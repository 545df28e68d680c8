// A zone's state as the buses show it.
#pragma once

#include <cstdint>

#include "controller_core/zone/zone.hpp"

namespace zonetwin::core {

// The Feller status word has the alarm bits, and these.
namespace status {
inline constexpr unsigned ok = 1U << 0U;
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

// A digital input's current fault reaches the contacts only from a zone that is not off.
inline Alarms for_contacts(const Zone& zone, Alarms alarms) {
  return zone.config().mode == Mode::off ? alarms & ~alarm::external : alarms;
}

inline std::uint16_t status_word(const Zone& zone) {
  const Alarms alarms = zone.alarms();
  unsigned word = (alarms & 0xFFFFU) | ((alarms & alarm::external) != 0 ? alarm::current : 0);
  if (word == 0) word |= status::ok;
  if ((alarms & alarm::deviation) != 0 && zone.setpoint_is_new()) word |= status::setpoint_changed;
  if (zone.tuning()) word |= status::tuning;
  if (zone.tuning_failed()) word |= status::tuning_failed;
  return word | static_cast<unsigned>(zone.config().mode) << status::mode_shift;
}

}  // namespace zonetwin::core
