#include "bus_emulators/answer.hpp"

#include <fmt/core.h>

namespace zonetwin::bus {

using core::WriteResult;

std::string name_of(const core::Parameter& parameter, int zone) {
  if (parameter.scope == core::Scope::device) return std::string(parameter.name);
  return fmt::format("{} of zone {}", parameter.name, zone + 1);
}

std::string explain(const core::Controller& device, int zone, const core::Parameter& parameter,
                    int raw, WriteResult result) {
  const std::string name = name_of(parameter, zone);
  if (result == WriteResult::read_only) {
    const bool always = parameter.access == core::Access::read_only;
    return fmt::format("{} is read-only{}; do not write it", name,
                       always ? "" : " as the device is set up");
  }
  if (result != WriteResult::out_of_range) {
    return fmt::format("{} cannot be set to {} in the zone's present mode or set-up", name, raw);
  }
  const core::Limits limits = device.limits(zone, parameter);
  std::string allowed = fmt::format("{} to {}", limits.min, limits.max);
  if (parameter.choices != 0) {
    allowed.clear();
    for (int value = limits.min; value <= std::min(limits.max, 31); ++value) {
      if ((parameter.choices >> value & 1U) == 0) continue;
      allowed += fmt::format("{}{}", allowed.empty() ? "" : ", ", value);
    }
  }
  return fmt::format("{} is out of range for {}; write {} ({})", raw, name, allowed,
                     parameter.summary);
}

WriteResult write(core::Controller& device, const Write& write, Answer& answer) {
  const auto& [zone, parameter, raw, came_as_word, keep] = write;
  // Writing the same setpoint again is how a failed plausibility check is acknowledged.
  const bool acknowledges =
      (device.zone(zone).alarms() & (core::alarm::sensor_short | core::alarm::actuator)) != 0;
  const bool unchanged = core::is_stored(parameter.setting) && device.read(zone, parameter) == raw;
  const WriteResult result = device.write(zone, parameter, raw, keep);
  if (is_accepted(result)) {
    answer.writes.push_back(
        {&device, zone, &parameter, unchanged && !acknowledges && keep == core::Keep::in_eeprom});
    return result;
  }
  answer.complain(
      result == WriteResult::read_only ? FindingKind::read_only : FindingKind::out_of_range,
      explain(device, zone, parameter, raw, result));
  const int other_way = as_signed(swapped(raw));
  // A value just beyond its limit was most likely meant.
  const core::Limits limits = device.limits(zone, parameter);
  const int margin = (limits.max - limits.min) / 2 + 10;
  const bool is_far_out = raw > limits.max + margin || raw < limits.min - margin;
  if (came_as_word && result == WriteResult::out_of_range && is_far_out &&
      device.check(zone, parameter, other_way) == WriteResult::ok) {
    answer.complain(
        FindingKind::byte_swapped,
        fmt::format("{} was refused for {}, but with its bytes swapped it is {}, which is "
                    "valid; check the byte order of this bus",
                    raw, name_of(parameter, zone), other_way));
  }
  return result;
}

}  // namespace zonetwin::bus
