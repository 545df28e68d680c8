#include "controller_core/device/live_values.hpp"

#include <algorithm>

#include "controller_core/zone/status.hpp"

namespace zonetwin::core {
namespace {

int bit(bool set, unsigned mask) { return set ? static_cast<int>(mask) : 0; }

int read_control_byte(const Controller& device, int index) {
  const Zone zone = device.zone(index);
  return bit(device.parameters().flag(index, Setting::zone_on) == (device.zone_on_bit() == 1),
             control::zone) |
         bit(zone.tuning(), control::tuning) | bit(!device.cabinet().remote, control::local) |
         bit(device.parameters().flag(index, Setting::standby), control::second_setpoint) |
         bit(zone.tuning_failed(), control::tuning_error) | bit(zone.ramping(), control::ramp) |
         bit((zone.alarms() & alarm::sensor) != 0, control::sensor_error) |
         bit(device.has_system_error(), control::system_error);
}

}  // namespace

int read_live(const Controller& device, int zone, const Parameter& parameter) {
  const Zone state = device.zones()[zone];
  const auto raw = [&](double value) {
    return nearest(value / device.parameters().factor(zone, parameter));
  };
  const int which = parameter.number;
  switch (parameter.setting) {
    case Setting::actual: {
      const int top = device.parameters().factor(zone, parameter) < 1 ? 9999 : 999;
      if (state.measured().sensor == SensorState::broken) return top;
      return std::clamp(raw(state.measured().actual / 10.0), -top, top);
    }
    case Setting::output: return raw(state.output_pct());
    case Setting::mean_output:
      return raw(device.profile().traits.keeps_mean_output ? std::max(state.mean_pct(), 0.0)
                                                           : state.mean_pct());
    case Setting::status: return status_word(state);
    case Setting::control_byte: return read_control_byte(device, zone);
    case Setting::current_a: return std::min(raw(state.current().value / 10.0), 9999);
    case Setting::internal_setpoint: return raw(state.internal_setpoint() / 10);
    case Setting::tuning: return bit(state.tuning(), 1);
    case Setting::phase_v:
      return device.measures_mains() ? raw(device.cabinet().phase_v[which]) : 0;
    case Setting::phase_hz:
      return device.measures_mains() && device.cabinet().phase_v[which] >= dead_phase_v
                 ? raw(device.cabinet().mains_hz)
                 : 0;
    case Setting::released: return bit(device.function_input().releases(), 1);
    case Setting::system_error: return device.system_errors().peek();
    case Setting::dip_switches: {
      const DipSwitches& dip = device.cabinet().dip;
      if (!device.profile().traits.dip_switches) return 0;
      return bit(dip.sensor_supervision, 1) | bit(dip.ssr_supervision, 2) |
             bit(!dip.fahrenheit, 4) | bit(dip.bumpless, 8);
    }
    case Setting::digital_inputs: {
      const int place = device.modules().find(Space::digital, which / 2 + 1);
      if (place == ModuleMap::absent || device.cabinet().modules[place].missing) return 0;
      return static_cast<int>(device.cabinet().digital[which / 2] >> (which % 2 * 16) & 0xFFFFU);
    }
    case Setting::heating_states:
    case Setting::cooling_states: {
      int states = 0;
      for (int i = 8 * which; i < std::min(8 * which + 8, device.zone_count()); ++i) {
        const bool heating = parameter.setting == Setting::heating_states;
        states |= bit((heating ? device.zone(i).heat_slots() : device.zone(i).cool_slots()) != 0,
                      1U << (i % 8));
      }
      return states;
    }
    default: return is_command(parameter.setting) ? 0 : device.calendar().get(parameter.setting);
  }
}

}  // namespace zonetwin::core
