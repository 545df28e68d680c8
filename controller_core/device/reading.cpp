// The raw value of every row of a model's table.
#include <cmath>

#include "controller_core/controller.hpp"
#include "controller_core/zone/status.hpp"

namespace zonetwin::core {
namespace {

int bit(bool set, unsigned mask) { return set ? static_cast<int>(mask) : 0; }

}  // namespace

const Parameter& Controller::in_program(const Parameter& parameter) const {
  if (parameter.setting != Setting::setpoint) return parameter;
  const Parameter* second = profile().find(Setting::second_setpoint);
  return second != nullptr && second_program() ? *second : parameter;
}

int Controller::query(int zone, const Parameter& parameter) {
  // What clients poll most is held in its raw form already, unless a sensor type rescales it.
  if (parameter.setting == Setting::actual && parameter.scale.factor == 0.1 &&
      profile().sensor_types.empty()) {
    return zones_[zone].measured().actual;
  }
  return parameter.setting == Setting::system_error ? errors_.query() : read(zone, parameter);
}

int Controller::read(int zone, const Parameter& parameter) const {
  if (parameter.setting == Setting::standby && input_rules_standby())
    return bit(cabinet_.function_input, 1);
  if (parameter.setting == Setting::decimals) {
    const SensorType& type = *parameters_.sensor_type(zone);
    if (!type.is_linear()) return bit(type.decimal, 1);
  }
  return is_stored(parameter.setting) ? parameters_.raw(zone, in_program(parameter))
                                      : read_live(zone, parameter);
}

int Controller::read_live(int zone, const Parameter& parameter) const {
  const Zone& state = zones_[zone];
  const auto raw = [&](double value) {
    return nearest(value / parameters_.factor(zone, parameter));
  };
  const int which = parameter.number;
  switch (parameter.setting) {
    case Setting::actual: {
      const int top = parameters_.factor(zone, parameter) < 1 ? 9999 : 999;
      if (state.measured().sensor == SensorState::broken) return top;
      return std::clamp(raw(state.measured().actual / 10.0), -top, top);
    }
    case Setting::output: return raw(state.output_pct());
    case Setting::mean_output:
      return raw(profile().traits.keeps_mean_output ? std::max(state.mean_pct(), 0.0)
                                                    : state.mean_pct());
    case Setting::status: return status_word(state);
    case Setting::control_byte: return read_control_byte(zone);
    case Setting::current_a: return std::min(raw(state.current.value() / 10.0), 9999);
    case Setting::internal_setpoint: return raw(state.internal_setpoint() / 10);
    case Setting::tuning: return bit(state.tuning(), 1);
    case Setting::phase_v: return measures_mains() ? raw(cabinet_.phase_v[which]) : 0;
    case Setting::phase_hz:
      return measures_mains() && cabinet_.phase_v[which] >= dead_phase_v ? raw(cabinet_.mains_hz)
                                                                         : 0;
    case Setting::released: return bit(released(), 1);
    case Setting::system_error: return errors_.peek();
    case Setting::dip_switches: {
      const DipSwitches& dip = cabinet_.dip;
      if (!profile().traits.dip_switches) return 0;
      return bit(dip.sensor_supervision, 1) | bit(dip.ssr_supervision, 2) |
             bit(!dip.fahrenheit, 4) | bit(dip.bumpless, 8);
    }
    case Setting::digital_inputs: {
      const int place = modules_.find(Space::digital, which / 2 + 1);
      if (place == ModuleMap::absent || cabinet_.modules[place].missing) return 0;
      return static_cast<int>(cabinet_.digital[which / 2] >> (which % 2 * 16) & 0xFFFFU);
    }
    case Setting::heating_states:
    case Setting::cooling_states: {
      int states = 0;
      for (int i = 8 * which; i < std::min(8 * which + 8, zone_count_); ++i) {
        const bool heating = parameter.setting == Setting::heating_states;
        states |=
            bit((heating ? zones_[i].heat_slots() : zones_[i].cool_slots()) != 0, 1U << (i % 8));
      }
      return states;
    }
    default: return is_command(parameter.setting) ? 0 : calendar_.get(parameter.setting);
  }
}

int Controller::read_control_byte(int index) const {
  const Zone& zone = zones_[index];
  return bit(parameters_.flag(index, Setting::zone_on) == (zone_on_bit_ == 1), control::zone) |
         bit(zone.tuning(), control::tuning) | bit(!cabinet_.remote, control::local) |
         bit(parameters_.flag(index, Setting::standby), control::second_setpoint) |
         bit(zone.tuning_failed(), control::tuning_error) | bit(zone.ramping(), control::ramp) |
         bit((zone.alarms() & alarm::sensor) != 0, control::sensor_error) |
         bit(system_error_, control::system_error);
}

}  // namespace zonetwin::core
