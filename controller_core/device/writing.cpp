// Which writes a controller takes, and what each sets off.
#include "controller_core/controller.hpp"
#include "controller_core/zone/status.hpp"

namespace zonetwin::core {
namespace {

// These bear on other zones, or on the system errors.
bool reaches_beyond_zone(const Parameter& parameter) {
  return parameter.scope == Scope::device || (parameter.setting >= Setting::input_address &&
                                              parameter.setting <= Setting::function_kind);
}

}  // namespace

Limits Controller::limits(int zone, const Parameter& parameter) const {
  Limits limits = parameters_.limits(zone, parameter);
  const SensorType* type = parameters_.sensor_type(zone);
  if (parameter.setting == Setting::setpoint && type != nullptr && type->tenths) {
    const double top = cabinet_.dip.fahrenheit ? type->top_c * 1.8 + 32 : type->top_c;
    limits.max = std::min(limits.max, parameters_.to_raw(zone, parameter, top));
  }
  return limits;
}

bool Controller::may_tune(int index) const {
  const Zone& zone = zones_[index];
  return zone.config().law == Law::feedback && zone.config().target > 0 &&
         zone.measured().sensor == SensorState::ok;
}

WriteResult Controller::check(int zone, const Parameter& parameter, int raw) const {
  const Setting which = parameter.setting;
  const SensorType* type = parameters_.sensor_type(zone);
  if (parameter.access == Access::read_only ||
      (which == Setting::standby && input_rules_standby()) ||
      (which == Setting::decimals && !type->is_linear())) {
    return WriteResult::read_only;
  }
  const Limits range = limits(zone, parameter);
  if (raw < range.min || raw > range.max || !parameters_.could_hold(zone, parameter, raw)) {
    return WriteResult::out_of_range;
  }
  if (which == Setting::manual_output && cabinet_.dip.bumpless &&
      parameters_.whole(zone, Setting::mode) >= static_cast<int>(Mode::automatic)) {
    return WriteResult::not_now;
  }
  if (which == Setting::tuning && raw != 0 && !may_tune(zone)) return WriteResult::not_now;
  for (int other = 0; which == Setting::sensor_type && other < zone_count_; ++other) {
    const SensorType& theirs = *parameters_.sensor_type(other);
    const bool second_compensation = theirs.kind == InputKind::cold_junction && theirs.code == raw;
    if (other != zone && second_compensation) return WriteResult::not_now;
  }
  return WriteResult::ok;
}

WriteResult Controller::write(int zone, const Parameter& parameter, int raw, Keep keep) {
  const WriteResult verdict = check(zone, parameter, raw);
  if (verdict != WriteResult::ok) return verdict;
  if (is_stored(parameter.setting)) {
    write_stored(zone, in_program(parameter), raw, keep);
  } else {
    write_live(zone, parameter, raw, keep);
  }
  const bool stores = is_stored(parameter.setting) || parameter.setting == Setting::control_byte ||
                      parameter.setting == Setting::mean_output;
  const bool lost = stores && keep == Keep::in_eeprom && cabinet_.storage_failed;
  system_error_ = system_error_ || lost;
  return lost ? WriteResult::not_stored : WriteResult::ok;
}

void Controller::write_stored(int zone, const Parameter& parameter, int raw, Keep keep) {
  Zone& state = zones_[zone];
  const int before = parameters_.raw(zone, parameter);
  const bool was_following = state.following();
  switch (parameter.setting) {
    case Setting::setpoint:
    case Setting::second_setpoint: state.clear_diagnosis(); break;
    case Setting::mode:
      state.set_following(false);
      if (raw != before) state.set_tuning(false);
      if (cabinet_.dip.bumpless && raw == static_cast<int>(Mode::manual) && before > raw) {
        store_value(zone, Setting::manual_output, state.mean_pct(), keep);
      }
      break;
    case Setting::zone_on:
      if (raw == 0) state.set_tuning(false);
      break;
    case Setting::sensor_type: change_sensor_type(zone, parameter, raw, keep); break;
    default: break;
  }
  store(zone, parameter, raw, keep);
  if (raw == before && !was_following) return;
  if (reaches_beyond_zone(parameter)) {
    configure_all();
  } else {
    configure_zones(zone, 1);
  }
}

// A type with another resolution changes the raw temperatures, so that they mean what they did.
void Controller::change_sensor_type(int zone, const Parameter& type, int raw, Keep keep) {
  const Parameter& setpoint = *profile().find(Setting::setpoint);
  const double old_factor = parameters_.factor(zone, setpoint);
  store(zone, type, raw, keep);
  const double ratio = old_factor / parameters_.factor(zone, setpoint);
  if (ratio == 1) return;
  for (const Parameter& row : profile().parameters) {
    if (row.scope != Scope::zone || !row.scale.is_temperature() || !is_stored(row.setting))
      continue;
    const Limits range = limits(zone, row);
    store(zone, row, std::clamp(nearest(parameters_.raw(zone, row) * ratio), range.min, range.max),
          keep);
  }
}

void Controller::write_live(int zone, const Parameter& parameter, int raw, Keep keep) {
  const auto once = [&](Routine routine) { run(raw == 1 ? routine : Routine::none); };
  switch (parameter.setting) {
    case Setting::mean_output:
      zones_[zone].set_mean_pct(raw * parameter.scale.factor);
      store(zone, parameter, raw, keep);
      break;
    case Setting::status: zones_[zone].set_tuning((raw & status::tuning) != 0); break;
    case Setting::tuning: zones_[zone].set_tuning(raw != 0); break;
    case Setting::control_byte: write_control_byte(zone, raw, keep); break;
    case Setting::load_factory: once(Routine::load_factory); break;
    case Setting::save_commissioning: once(Routine::save_commissioning); break;
    case Setting::load_commissioning: once(Routine::load_commissioning); break;
    case Setting::acknowledge: once(Routine::acknowledge); break;
    case Setting::routine: {
      constexpr int pause_ticks = 2 * ticks_per_second;
      const auto routine = static_cast<Routine>(raw);
      run(routine);
      if (routine != Routine::none && routine != Routine::acknowledge) silent_ticks_ = pause_ticks;
      break;
    }
    default: calendar_.set(parameter.setting, raw);
  }
}

void Controller::write_control_byte(int index, unsigned byte, Keep keep) {
  Zone& zone = zones_[index];
  const bool on = static_cast<int>(byte & control::zone) == zone_on_bit_;
  write_stored(index, *profile().find(Setting::zone_on), on ? 1 : 0, keep);
  write_stored(index, *profile().find(Setting::standby),
               (byte & control::second_setpoint) != 0 ? 1 : 0, keep);
  if ((byte & control::tuning_error) != 0) zone.set_tuning_failed(false);
  if ((byte & control::system_error) != 0) system_error_ = cabinet_.hardware_fault;

  const bool tune = (byte & control::tuning) != 0;
  if (std::exchange(zone.tuning_bit, tune) == tune) return;
  zone.set_tuning(tune && may_tune(index));
  if (tune && !zone.tuning()) zone.set_tuning_failed(true);
}

void Controller::store(int zone, const Parameter& parameter, int raw, Keep keep) {
  if (parameters_.raw(zone, parameter) != raw) {
    parameters_.set_raw(zone, parameter, raw);
    log(Event::Kind::parameter_changed, parameter.scope == Scope::zone ? zone : Event::whole_device,
        parameter.row, raw);
  }
  if (keep == Keep::in_ram || cabinet_.storage_failed ||
      eeprom_.parameters.raw(zone, parameter) == raw)
    return;
  eeprom_.parameters.set_raw(zone, parameter, raw);
  ++eeprom_revision_;
}

// For the controller's own results, which are fitted into the limits rather than refused.
void Controller::store_value(int zone, Setting which, double value, Keep keep) {
  const Parameter* parameter = profile().find(which);
  if (parameter == nullptr || parameter->access == Access::read_only) return;
  const Limits range = parameter->limits;
  const double raw =
      std::clamp<double>(value / parameters_.factor(zone, *parameter), range.min, range.max);
  store(zone, *parameter, nearest(raw), keep);
}

}  // namespace zonetwin::core
