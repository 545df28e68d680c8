#include "controller_core/model/parameter_store.hpp"

#include <algorithm>
#include <cmath>

#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {
namespace {

// What a model without a row for the setting does.
double built_in(int zone, Setting setting) {
  const int terminal = (zone / inputs_per_module + 1) * 100 + zone % inputs_per_module + 1;
  switch (setting) {
    case Setting::input_address:
    case Setting::heat_address:
    case Setting::current_address: return terminal;
    case Setting::cool_address: return terminal + inputs_per_module;
    case Setting::guide_zone: return zone == 0 ? 2 : zone;
    case Setting::mode: return static_cast<double>(Mode::automatic);
    case Setting::band_reference: return 500;
    case Setting::heat_hysteresis: return 4;
    case Setting::cooling_steps:
    case Setting::current_tolerance_pct: return 100;
    case Setting::zone_on:
    case Setting::enable:
    case Setting::cooling_allowed:
    case Setting::setpoint_program:
    case Setting::switch_on_order:
    case Setting::windings:
    case Setting::leakage_a: return 1;
    default: return 0;
  }
}

bool is_chosen(const Parameter& parameter, int raw) {
  return parameter.choices == 0 || (raw >= 0 && raw < 32 && (parameter.choices >> raw & 1U) != 0);
}

}  // namespace

ParameterStore::ParameterStore(std::shared_ptr<const Profile> profile, int zones)
    : profile_(std::move(profile)),
      capacity_(profile_->traits.modular ? profile_->zone_counts.back() : zones),
      values_(profile_->parameters.size() * capacity_) {
  load_factory();
}

int ParameterStore::factory(int zone, const Parameter& parameter) const {
  if (parameter.setting == Setting::switch_on_order && parameter.factory == 0) return zone + 1;
  if (parameter.setting == Setting::zone_count && !profile_->traits.modular) return capacity_;
  return parameter.factory;
}

void ParameterStore::load_factory() {
  for (const Parameter& parameter : profile_->parameters) {
    for (int zone = 0; zone < capacity_; ++zone) set_raw(zone, parameter, factory(zone, parameter));
  }
}

double ParameterStore::value(int zone, Setting setting) const {
  const Parameter* parameter = profile_->find(setting);
  if (parameter != nullptr) return raw(zone, *parameter) * factor(zone, *parameter);
  if (setting == Setting::zone_count) return capacity_;
  if (setting == Setting::cool_hysteresis) return value(zone, Setting::heat_hysteresis);
  return built_in(zone, setting);
}

int ParameterStore::whole(int zone, Setting setting) const {
  return static_cast<int>(std::lround(value(zone, setting)));
}

int ParameterStore::tenths(int zone, Setting setting) const {
  return static_cast<int>(std::lround(10 * value(zone, setting)));
}

const SensorType* ParameterStore::sensor_type(int zone) const {
  const Parameter* parameter = profile_->find(Setting::sensor_type);
  if (parameter == nullptr) return nullptr;
  for (const SensorType& type : profile_->sensor_types) {
    if (type.code == raw(zone, *parameter)) return &type;
  }
  return &profile_->sensor_types.front();
}

int ParameterStore::fineness(int zone, const Parameter& parameter) const {
  if (parameter.scope != Scope::zone || !parameter.scale.is_temperature()) return 1;
  const SensorType* type = sensor_type(zone);
  return type != nullptr && type->tenths ? 10 : 1;
}

double ParameterStore::factor(int zone, const Parameter& parameter) const {
  return parameter.scale.factor / fineness(zone, parameter);
}

int ParameterStore::to_raw(int zone, const Parameter& parameter, double value) const {
  return static_cast<int>(std::lround(value / factor(zone, parameter)));
}

Limits ParameterStore::limits(int zone, const Parameter& parameter) const {
  const int fine = fineness(zone, parameter);
  Limits limits{parameter.limits.min * fine, parameter.limits.max * fine};
  const bool has_floor = profile_->find(Setting::setpoint_min) != nullptr;
  const bool is_setpoint = parameter.setting == Setting::setpoint ||
                           parameter.setting == Setting::second_setpoint ||
                           (parameter.setting == Setting::standby_setpoint && has_floor);
  if (is_setpoint || parameter.setting == Setting::setpoint_min) {
    limits.max = std::min(limits.max, to_raw(zone, parameter, value(zone, Setting::setpoint_max)));
  }
  if (has_floor && (is_setpoint || parameter.setting == Setting::setpoint_max)) {
    limits.min = std::max(limits.min, to_raw(zone, parameter, value(zone, Setting::setpoint_min)));
  }
  return limits;
}

bool ParameterStore::could_hold(int zone, const Parameter& parameter, int raw) const {
  const int fine = fineness(zone, parameter);
  return raw >= parameter.limits.min * fine && raw <= parameter.limits.max * fine &&
         is_chosen(parameter, raw);
}

}  // namespace zonetwin::core
