#include "controller_core/device/write_rules.hpp"

#include <algorithm>

namespace zonetwin::core {

namespace {

// In the zone's degrees.
std::pair<double, double> sensor_range(const Controller& device, int zone) {
  const ParameterStore& parameters = device.parameters();
  const SensorType type = sensor_type_of(parameters, device.modules(), zone);
  if (type.is_linear())
    return std::minmax(
        {parameters.value(zone, Setting::span_low), parameters.value(zone, Setting::span_high)});
  const auto shown = [&](double celsius) {
    return parameters.flag(zone, Setting::fahrenheit) ? celsius * 1.8 + 32 : celsius;
  };
  return {shown(sensor_bottom_c), shown(type.top_c)};
}

}  // namespace

Limits limits_of(const Controller& device, int zone, const Parameter& parameter) {
  Limits limits = device.parameters().limits(zone, parameter);
  const SensorType* type = device.parameters().sensor_type(zone);
  if (parameter.setting == Setting::setpoint && type != nullptr && type->tenths) {
    const double top = device.cabinet().dip.fahrenheit ? type->top_c * 1.8 + 32 : type->top_c;
    limits.max = std::min(limits.max, device.parameters().to_raw(zone, parameter, top));
  }
  // A set-up may hold such a setpoint, as a device does whose sensor was changed afterwards.
  const bool is_setpoint =
      parameter.setting == Setting::setpoint || parameter.setting == Setting::standby_setpoint;
  if (is_setpoint && device.profile().traits.enforces_sensor_range && device.commissioned()) {
    const auto [low, high] = sensor_range(device, zone);
    limits.min = std::max(limits.min, device.parameters().to_raw(zone, parameter, low));
    limits.max = std::min(limits.max, device.parameters().to_raw(zone, parameter, high));
  }
  return limits;
}

bool may_tune(const Controller& device, int index) {
  const Zone zone = device.zone(index);
  return zone.config().duty == Duty::feedback && zone.config().target > 0 &&
         zone.measured().sensor == SensorState::ok;
}

WriteResult check_write(const Controller& device, int zone, const Parameter& parameter, int raw) {
  const Setting which = parameter.setting;
  const SensorType* type = device.parameters().sensor_type(zone);
  if (parameter.access == Access::read_only ||
      (which == Setting::standby && device.function_input().rules_standby()) ||
      (which == Setting::decimals && !type->is_linear())) {
    return WriteResult::read_only;
  }
  const Limits range = limits_of(device, zone, parameter);
  if (raw < range.min || raw > range.max || !device.parameters().could_hold(zone, parameter, raw)) {
    return WriteResult::out_of_range;
  }
  if (which == Setting::manual_output && device.cabinet().dip.bumpless &&
      device.parameters().whole(zone, Setting::mode) >= static_cast<int>(Mode::automatic)) {
    return WriteResult::not_now;
  }
  if (which == Setting::tuning && raw != 0 && !may_tune(device, zone)) return WriteResult::not_now;
  for (int other = 0; which == Setting::sensor_type && other < device.zone_count(); ++other) {
    const SensorType& theirs = *device.parameters().sensor_type(other);
    const bool second_compensation = theirs.kind == InputKind::cold_junction && theirs.code == raw;
    if (other != zone && second_compensation) return WriteResult::not_now;
  }
  return WriteResult::ok;
}

}  // namespace zonetwin::core
