// Carries a change of the parameters or of the cabinet through to the zones.
#include <bitset>
#include <cmath>
#include <numbers>

#include "controller_core/controller.hpp"
#include "controller_core/zone/status.hpp"

namespace zonetwin::core {
namespace {

// What the function input does, whichever of the two parameters says so.
enum class InputFunction {
  acknowledge,
  high_disables,
  low_disables,
  release,
  standby,
  second_program,
  none
};

InputFunction input_function(const ParameterStore& parameters) {
  if (parameters.profile().find(Setting::control_input) != nullptr) {
    return static_cast<InputFunction>(
        std::clamp(parameters.whole(0, Setting::control_input), 0, 4));
  }
  if (parameters.profile().find(Setting::plc_input) == nullptr) return InputFunction::none;
  const int choice = parameters.whole(0, Setting::plc_input);
  return choice == 0   ? InputFunction::standby
         : choice == 1 ? InputFunction::second_program
                       : InputFunction::release;
}

// An input that integrates over one period of the set frequency cancels just that frequency.
double hum_gain(double mains_hz, double filter_hz) {
  if (mains_hz == filter_hz) return 0;
  const double angle = std::numbers::pi * mains_hz / filter_hz;
  return std::abs(std::sin(angle) / angle);
}

}  // namespace

bool Controller::released() const {
  switch (input_function(parameters_)) {
    case InputFunction::high_disables: return !cabinet_.function_input;
    case InputFunction::low_disables:
    case InputFunction::release: return cabinet_.function_input;
    default: return true;
  }
}

bool Controller::second_program() const {
  return setting(Setting::setpoint_program) == 2 ||
         (cabinet_.function_input && input_function(parameters_) == InputFunction::second_program);
}

bool Controller::input_rules_standby() const {
  return profile().find(Setting::control_input) != nullptr &&
         input_function(parameters_) == InputFunction::standby;
}

bool Controller::measures_mains() const {
  const int place = modules_.find(Space::mains, 1);
  return place != ModuleMap::absent && !cabinet_.modules[place].missing;
}

Surroundings Controller::surroundings() const {
  // The device cannot know which phase feeds a zone, so it goes by the mean of the live ones.
  double sum_v = 0;
  int live = 0;
  for (const double phase_v : cabinet_.phase_v) {
    if (measures_mains() && phase_v >= dead_phase_v) {
      sum_v += phase_v;
      ++live;
    }
  }
  const bool by_input =
      cabinet_.function_input && input_function(parameters_) == InputFunction::standby;
  const std::optional<bool> standby =
      by_input || input_rules_standby() ? std::optional(by_input) : std::nullopt;
  return {parameters_,
          modules_,
          cabinet_,
          enabled_,
          standby,
          second_program(),
          live > 0 ? sum_v / live : 0};
}

void Controller::set_cabinet(const Cabinet& cabinet) {
  const bool input_rose = cabinet.function_input && !cabinet_.function_input;
  const bool key_pressed = cabinet.f1_key && !cabinet_.f1_key;
  const auto latched = cabinet_.modules;
  cabinet_ = cabinet;
  for (int i = 0; i < max_modules; ++i) {
    shorted_now_[i] = cabinet.modules[i].shorted_outputs;
    // A module forgets a short circuit only without power, as when it is taken off the rail.
    if (!cabinet.modules[i].missing)
      cabinet_.modules[i].shorted_outputs |= latched[i].shorted_outputs;
  }
  system_error_ = system_error_ || cabinet.hardware_fault;
  if (powered_ && key_pressed) press_f1();
  configure_all();
  if (powered_ && input_rose && input_function(parameters_) == InputFunction::acknowledge) {
    run(Routine::acknowledge);
  }
}

void Controller::press_f1() {
  const int function = setting(Setting::key_function);
  if (function == 0 || setting(Setting::key_lock) != 0 || cabinet_.remote) return;
  const Setting swapped = function == 1 ? Setting::standby : Setting::zone_on;
  const bool was_set = setting(swapped) != 0;
  for (int zone = 0; zone < zone_count_; ++zone) store_value(zone, swapped, was_set ? 0 : 1);
}

void Controller::configure_all() {
  const InputFunction function = input_function(parameters_);
  if (!released() && function != InputFunction::release) store_value(0, Setting::enable, 0);

  const bool enabled =
      powered_ && setting(Setting::enable) != 0 && released() && !cabinet_.hardware_fault;
  if (enabled && !enabled_) enabled_ticks_ = 0;
  enabled_ = enabled;

  const int count = std::clamp(setting(Setting::zone_count), 1, parameters_.capacity());
  for (int zone = count; zone < zone_count_; ++zone) zones_[zone] = {};
  zone_count_ = count;
  // Setting a device up takes thousands of writes, and `power_on` comes back here after them.
  if (!commissioned_) return;

  const auto heat_up_mode = static_cast<HeatUpMode>(setting(Setting::heat_up_mode));
  if (std::exchange(heat_up_mode_, heat_up_mode) != heat_up_mode) {
    for (Zone& zone : live_zones()) zone.orders = {};
  }
  if (profile().find(Setting::mains_60_hz) != nullptr) {
    hum_gain_k_ =
        cabinet_.hum_k * hum_gain(cabinet_.mains_hz, setting(Setting::mains_60_hz) != 0 ? 60 : 50);
  }
  mark_taken_function_outputs();
  configure_zones(0, zone_count_);
  if (profile().traits.system_errors && powered_)
    errors_.update(surroundings(), events_, now_ticks_);

  const bool latching = setting(Setting::contacts_latch) != 0;
  if (std::exchange(contacts_latch_, latching) == latching) return;
  raised_ = 0;
  for (const Zone& zone : live_zones()) raised_ |= latching ? for_contacts(zone, zone.alarms()) : 0;
}

void Controller::configure_zones(int first, int count) {
  if (!commissioned_) return;
  const Surroundings around = surroundings();
  for (int index = first; index < first + count; ++index) {
    Zone& zone = zones_[index];
    zone.configure(configure_zone(around, index));
    if (parameters_.whole(index, Setting::mode) == static_cast<int>(Mode::tuning))
      zone.set_tuning(true);
  }
  has_power_groups_ = has_current_groups_ = has_followers_ = has_function_outputs_ = false;
  reads_supply_transformer_ = false;
  for (const Zone& zone : live_zones()) {
    const ZoneConfig& config = zone.config();
    has_power_groups_ = has_power_groups_ || config.power_group != 0;
    has_current_groups_ = has_current_groups_ || config.current.shared;
    has_followers_ = has_followers_ || zone.following();
    has_function_outputs_ = has_function_outputs_ || config.function_terminal != no_terminal;
    reads_supply_transformer_ =
        reads_supply_transformer_ || config.current.terminal == supply_transformer;
  }
}

void Controller::mark_taken_function_outputs() {
  const Parameter* kind = profile().find(Setting::function_kind);
  if (kind == nullptr) return;
  std::bitset<std::tuple_size_v<Outputs>> taken;
  const auto index = [&](int zone, Setting address) {
    return modules_.index(Space::output, parameters_.whole(zone, address));
  };
  for (int zone = 0; zone < zone_count_; ++zone) {
    taken[index(zone, Setting::heat_address)] = taken[index(zone, Setting::cool_address)] = true;
  }
  taken[no_terminal] = false;
  for (int zone = 0; zone < zone_count_; ++zone) {
    if (taken[index(zone, Setting::function_address)])
      store(zone, *kind, function_output_taken, Keep::in_eeprom);
  }
}

}  // namespace zonetwin::core
