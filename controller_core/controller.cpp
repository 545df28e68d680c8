#include "controller_core/controller.hpp"

#include <bitset>
#include <cassert>
#include <cmath>
#include <numbers>

#include "controller_core/device/live_values.hpp"
#include "controller_core/device/write_rules.hpp"
#include "controller_core/model/portable_math.hpp"
#include "controller_core/zone/status.hpp"

namespace zonetwin::core {
namespace {

// An input that integrates over one period of the set frequency cancels just that frequency.
double hum_gain(double mains_hz, double filter_hz) {
  if (mains_hz == filter_hz) return 0;
  const double angle = std::numbers::pi * mains_hz / filter_hz;
  return std::abs(portable_sin(angle) / angle);
}

// These bear on other zones, or on the system errors.
bool reaches_beyond_zone(const Parameter& parameter) {
  return parameter.scope == Scope::device || (parameter.setting >= Setting::input_address &&
                                              parameter.setting <= Setting::function_kind);
}

int checked_zone_count(const std::shared_ptr<const Profile>& profile, int zones) {
  assert(profile != nullptr);
  assert((profile->traits.modular || (zones >= 1 && zones <= max_zones)) && "no such zone count");
  return zones;
}

// A device's parameter ignores the zone.
int zone_of(int zone, const Parameter& parameter) {
  return parameter.scope == Scope::zone ? zone : 0;
}

}  // namespace

Controller::Controller(const std::shared_ptr<const Profile>& profile, int zones, ModuleMap modules,
                       const Cabinet& cabinet, int zone_on_bit)
    : parameters_(profile, checked_zone_count(profile, zones)),
      eeprom_{parameters_, parameters_},
      modules_(std::move(modules)),
      cabinet_(cabinet),
      zones_(parameters_.capacity()),
      address_(cabinet.address),
      zone_on_bit_(zone_on_bit) {
  store_value(0, Setting::zone_count, zones);
  configure_all();
}

void Controller::log(Event::Kind kind, int zone, int subject, int value) {
  events_.add({now_ticks_, kind, zone, subject, value});
}

bool Controller::has(int zone, const Parameter& parameter) const {
  const std::vector<Parameter>& rows = profile().parameters;
  return parameter.row >= 0 && parameter.row < std::ssize(rows) &&
         rows[parameter.row].setting == parameter.setting && zone_of(zone, parameter) >= 0 &&
         zone_of(zone, parameter) < parameters_.capacity();
}

Zone Controller::zone(int index) const {
  assert(index >= 0 && index < parameters_.capacity() && "no such zone");
  return zones_[index];
}

bool Controller::contact_closed(Contact contact) const {
  return powered_ && alarm_outputs_.closed(contact, *this);
}

// --- The tick

void Controller::step(const Inputs& inputs, Outputs& outputs) {
  ++now_ticks_;
  calendar_.tick();
  outputs.fill(0);
  if (!powered_) {
    off_ticks_ = std::min(off_ticks_, std::numeric_limits<int>::max() - 1) + 1;
    return;
  }
  if (silent_ticks_ > 0) --silent_ticks_;

  const Traits& traits = profile().traits;
  const bool refresh = --refresh_in_ticks_ <= 0;
  if (refresh) refresh_in_ticks_ = traits.refresh_ticks;
  coordinator_.step(zones_, inputs, traits);
  const TickContext tick{traits, refresh ? traits.refresh_ticks : 0, enabled_ticks_, hum_k(),
                         coordinator_.plans_heat_ups()};
  if (zones_.step(tick, inputs, outputs) != 0) serve_requests();
  if (enabled_ticks_ < std::numeric_limits<int>::max() - 1) ++enabled_ticks_;

  if (!cabinet_.hardware_fault) alarm_outputs_.drive(outputs);
  outputs[no_terminal] = 0;
  if (cabinet_.output_supply_lost) outputs.fill(0);
}

double Controller::hum_k() {
  if (hum_gain_k_ == 0) return 0;
  // The samples are not locked to the mains, so they meet it at ever other phases.
  constexpr double turns_per_tick = 0.381966;
  hum_turns_ = std::fmod(hum_turns_ + turns_per_tick, 1);
  return hum_gain_k_ * (4 * std::abs(hum_turns_ - 0.5) - 1);
}

void Controller::serve_requests() {
  for (int index = 0; index < zone_count(); ++index) serve_requests(index);
}

void Controller::serve_requests(int index) {
  const Zone zone = zones_[index];
  const Requests requests = zones_.take_requests(index);
  if ((requests & request::alarms_changed) != 0) report_alarms(index);
  if ((requests & ~request::alarms_changed) == 0) return;

  if ((requests & request::tuned) != 0) apply_tuning(index);
  if ((requests & (request::tuned | request::tuning_failed)) != 0) {
    log(zone.tuning_failed() ? Event::Kind::tuning_failed : Event::Kind::tuned, index);
    if (parameters_.whole(index, Setting::mode) == static_cast<int>(Mode::tuning)) {
      store_value(index, Setting::mode, static_cast<int>(Mode::automatic));
    }
  }
  if ((requests & request::heat_up_measured) != 0 && zone.config().heat_up_s_per_k == 0) {
    store_value(index, Setting::heat_up_s_per_k, std::max(zone.measured_s_per_k(), 0.1));
  }
  if ((requests & request::go_manual) != 0) {
    const BreakAction action = zone.config().break_action;
    if (action == BreakAction::mean || action == BreakAction::mean_too) {
      store_value(index, Setting::manual_output, zone.mean_pct());
      zones_.set_substitute(index, Substitute::mean);
    } else if (action == BreakAction::follow) {
      zones_.set_substitute(index, Substitute::guide);
    }
    store_value(index, Setting::mode, static_cast<int>(Mode::manual));
  }
  if ((requests & request::trip) != 0) {
    log(Event::Kind::limiter_tripped, index);
    zones_.set_tuning(index, false);
    store_value(index, Setting::mode, static_cast<int>(Mode::off));
  }
  configure_zones(index, 1);
}

void Controller::report_alarms(int index) {
  const auto [raised, cleared] = alarm_outputs_.note(index, zones_[index]);
  if (cleared != 0) log(Event::Kind::alarm_cleared, index, 0, static_cast<int>(cleared));
  if (raised != 0) log(Event::Kind::alarm_raised, index, 0, static_cast<int>(raised));
}

void Controller::apply_tuning(int index) {
  const Tuning& tuning = zones_[index].tuning_result();
  const ZoneConfig& config = zones_[index].config();
  const double band_pct = 100 * tuning.band_k / std::max(config.band_reference, 1.0);
  const auto store_side = [&](Setting band, Setting reset, Setting rate) {
    // Rounded up: a narrower band would be less stable, and 0 would be a comparator.
    const double step_pct = profile().find(band)->scale.factor;
    store_value(index, band, std::ceil(band_pct / step_pct) * step_pct);
    store_value(index, reset, tuning.reset_s);
    store_value(index, rate, tuning.rate_s);
  };
  if (!tuning.cooling)
    store_side(Setting::heat_band_pct, Setting::heat_reset_s, Setting::heat_rate_s);
  if (tuning.cooling || (profile().traits.tuning_sets_cooling_too && config.output.min_pct < 0))
    store_side(Setting::cool_band_pct, Setting::cool_reset_s, Setting::cool_rate_s);
  if (tuning.ramp_s_per_k > 0) store_value(index, Setting::ramp_up_s_per_k, tuning.ramp_s_per_k);
}

// --- From parameters and cabinet to the zones

bool Controller::second_program() const {
  return setting(Setting::setpoint_program) == 2 || function_input().asks_for_second_program();
}

bool Controller::measures_mains() const {
  const int place = modules_.find(Space::mains, 1);
  return place != ModuleMap::absent && !cabinet_.modules[place].missing;
}

ConfigSources Controller::config_sources() const {
  // The device cannot know which phase feeds a zone, so it goes by the mean of the live ones.
  double sum_v = 0;
  int live = 0;
  for (const double phase_v : cabinet_.phase_v) {
    if (measures_mains() && phase_v >= dead_phase_v) {
      sum_v += phase_v;
      ++live;
    }
  }
  const FunctionInput input = function_input();
  const bool by_input = input.asks_for_standby();
  const std::optional<bool> standby =
      by_input || input.rules_standby() ? std::optional(by_input) : std::nullopt;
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
  if (powered_ && input_rose && function_input().acknowledges()) {
    run(Routine::acknowledge);
  }
}

void Controller::press_f1() {
  const int function = setting(Setting::key_function);
  if (function == 0 || setting(Setting::key_lock) != 0 || cabinet_.remote) return;
  const Setting swapped = function == 1 ? Setting::standby : Setting::zone_on;
  const bool was_set = setting(swapped) != 0;
  for (int zone = 0; zone < zone_count(); ++zone) store_value(zone, swapped, was_set ? 0 : 1);
}

void Controller::configure_all() {
  const FunctionInput input = function_input();
  if (input.clears_enable()) store_value(0, Setting::enable, 0);

  const bool enabled =
      powered_ && setting(Setting::enable) != 0 && input.releases() && !cabinet_.hardware_fault;
  if (enabled && !enabled_) enabled_ticks_ = 0;
  enabled_ = enabled;

  const int count = std::clamp(setting(Setting::zone_count), 1, parameters_.capacity());
  for (int zone = count; zone < zone_count(); ++zone) forget_zone(zone);
  zones_.set_count(count);
  // Setting a device up takes thousands of writes, and `power_on` comes back here after them.
  if (!commissioned_) return;

  coordinator_.set_heat_up_mode(static_cast<HeatUpMode>(setting(Setting::heat_up_mode)), zones_);
  if (profile().find(Setting::mains_60_hz) != nullptr) {
    hum_gain_k_ =
        cabinet_.hum_k * hum_gain(cabinet_.mains_hz, setting(Setting::mains_60_hz) != 0 ? 60 : 50);
  }
  mark_taken_function_outputs();
  configure_zones(0, zone_count());
  if (profile().traits.system_errors && powered_)
    errors_.update(config_sources(), events_, now_ticks_);

  alarm_outputs_.set_latching(setting(Setting::contacts_latch) != 0, zones_);
}

void Controller::configure_zones(int first, int count) {
  if (!commissioned_) return;
  const ConfigSources sources = config_sources();
  for (int index = first; index < std::min(first + count, zone_count()); ++index) {
    zones_.configure(index, configure_zone(sources, index));
    alarm_outputs_.configure(index, zones_[index]);
    if (parameters_.whole(index, Setting::mode) == static_cast<int>(Mode::tuning))
      zones_.set_tuning(index, true);
  }
  coordinator_.survey(zones_);
}

void Controller::forget_zone(int index) {
  alarm_outputs_.forget(index);
  tuning_bits_[index] = false;
}

void Controller::mark_taken_function_outputs() {
  const Parameter* kind = profile().find(Setting::function_kind);
  if (kind == nullptr) return;
  std::bitset<std::tuple_size_v<Outputs>> taken;
  const auto index = [&](int zone, Setting address) {
    return modules_.index(Space::output, parameters_.whole(zone, address));
  };
  for (int zone = 0; zone < zone_count(); ++zone) {
    taken[index(zone, Setting::heat_address)] = taken[index(zone, Setting::cool_address)] = true;
  }
  taken[no_terminal] = false;
  for (int zone = 0; zone < zone_count(); ++zone) {
    if (taken[index(zone, Setting::function_address)])
      store(zone, *kind, function_output_taken, Keep::in_eeprom);
  }
}

// --- Reading and writing

const Parameter& Controller::in_program(const Parameter& parameter) const {
  if (parameter.setting != Setting::setpoint) return parameter;
  const Parameter* second = profile().find(Setting::second_setpoint);
  return second != nullptr && second_program() ? *second : parameter;
}

int Controller::query(int zone, const Parameter& parameter) {
  return parameter.setting == Setting::system_error ? errors_.query() : read(zone, parameter);
}

int Controller::read(int zone, const Parameter& parameter) const {
  assert(has(zone, parameter) && "no such zone or parameter");
  zone = zone_of(zone, parameter);
  if (!is_stored(parameter.setting)) return read_live(*this, zone, parameter);
  if (parameter.setting == Setting::standby && function_input().rules_standby())
    return cabinet_.function_input ? 1 : 0;
  if (parameter.setting == Setting::decimals) {
    const SensorType& type = *parameters_.sensor_type(zone);
    if (!type.is_linear()) return type.decimal ? 1 : 0;
  }
  return parameters_.raw(zone, in_program(parameter));
}

Limits Controller::limits(int zone, const Parameter& parameter) const {
  assert(has(zone, parameter) && "no such zone or parameter");
  return limits_of(*this, zone_of(zone, parameter), parameter);
}

WriteResult Controller::check(int zone, const Parameter& parameter, int raw) const {
  if (!has(zone, parameter)) return WriteResult::out_of_range;
  return check_write(*this, zone_of(zone, parameter), parameter, raw);
}

WriteResult Controller::write(int zone, const Parameter& parameter, int raw, Keep keep) {
  const WriteResult verdict = check(zone, parameter, raw);
  if (verdict != WriteResult::ok) return verdict;
  zone = zone_of(zone, parameter);
  const std::uint64_t writes_before = eeprom_writes_;
  if (is_stored(parameter.setting)) {
    write_stored(zone, in_program(parameter), raw, keep);
  } else {
    write_live(zone, parameter, raw, keep);
  }
  const bool stores = is_stored(parameter.setting) || parameter.setting == Setting::control_byte ||
                      parameter.setting == Setting::mean_output;
  const bool lost = stores && keep == Keep::in_eeprom && cabinet_.storage_failed;
  if (stores && keep == Keep::in_eeprom && !lost && eeprom_writes_ == writes_before)
    ++eeprom_writes_;
  system_error_ = system_error_ || lost;
  return lost ? WriteResult::not_stored : WriteResult::ok;
}

void Controller::write_stored(int zone, const Parameter& parameter, int raw, Keep keep) {
  const Zone state = zones_[zone];
  const int before = parameters_.raw(zone, parameter);
  const bool was_following = state.following();
  switch (parameter.setting) {
    case Setting::setpoint:
    case Setting::second_setpoint: zones_.clear_diagnosis(zone); break;
    case Setting::manual_output:
      if (!was_following && raw != before) zones_.set_substitute(zone, Substitute::none);
      break;
    case Setting::mode:
      zones_.set_substitute(zone, Substitute::none);
      if (raw != before) zones_.set_tuning(zone, false);
      if (cabinet_.dip.bumpless && raw == static_cast<int>(Mode::manual) && before > raw) {
        store_value(zone, Setting::manual_output, state.mean_pct(), keep);
      }
      break;
    case Setting::zone_on:
      if (raw == 0) zones_.set_tuning(zone, false);
      break;
    case Setting::sensor_type: change_sensor_type(zone, parameter, raw, keep); break;
    default: break;
  }
  store(zone, parameter, raw, keep);
  if (raw == before && !was_following) return;
  if (parameter.setting == Setting::setpoint_max && profile().traits.lowered_maximum_cuts_setpoint)
    cut_setpoints(keep);
  if (reaches_beyond_zone(parameter)) {
    configure_all();
  } else {
    configure_zones(zone, 1);
  }
}

void Controller::cut_setpoints(Keep keep) {
  for (const Setting which :
       {Setting::setpoint, Setting::second_setpoint, Setting::standby_setpoint}) {
    const Parameter* row = profile().find(which);
    for (int zone = 0; row != nullptr && zone < zone_count(); ++zone) {
      const int highest = parameters_.limits(zone, *row).max;
      if (parameters_.raw(zone, *row) > highest) store(zone, *row, highest, keep);
    }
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
      zones_.set_mean_pct(zone, raw * parameter.scale.factor);
      store(zone, parameter, raw, keep);
      break;
    case Setting::status: zones_.set_tuning(zone, (raw & status::tuning) != 0); break;
    case Setting::tuning: zones_.set_tuning(zone, raw != 0); break;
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
  const bool on = static_cast<int>(byte & control::zone) == zone_on_bit_;
  write_stored(index, *profile().find(Setting::zone_on), on ? 1 : 0, keep);
  write_stored(index, *profile().find(Setting::standby),
               (byte & control::second_setpoint) != 0 ? 1 : 0, keep);
  if ((byte & control::tuning_error) != 0) zones_.set_tuning_failed(index, false);
  if ((byte & control::system_error) != 0) system_error_ = cabinet_.hardware_fault;

  const bool tune = (byte & control::tuning) != 0;
  if (std::exchange(tuning_bits_[index], tune) == tune) return;
  zones_.set_tuning(index, tune && may_tune(*this, index));
  if (tune && !zones_[index].tuning()) zones_.set_tuning_failed(index, true);
}

void Controller::store(int zone, const Parameter& parameter, int raw, Keep keep) {
  if (parameters_.raw(zone, parameter) != raw) {
    parameters_.set_raw(zone, parameter, raw);
    ++parameter_revision_;
    log(Event::Kind::parameter_changed, parameter.scope == Scope::zone ? zone : Event::whole_device,
        parameter.row, raw);
  }
  if (keep == Keep::in_ram || cabinet_.storage_failed ||
      eeprom_.parameters.raw(zone, parameter) == raw)
    return;
  eeprom_.parameters.set_raw(zone, parameter, raw);
  ++eeprom_revision_;
  ++eeprom_writes_;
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

// --- Power, reset and the commands that act on the whole device

void Controller::commission() {
  eeprom_.commissioning = eeprom_.parameters;
  events_ = {};
  eeprom_writes_ = 0;
  commissioned_ = true;
}

void Controller::load_eeprom(const Eeprom& eeprom) {
  assert(!powered_ && eeprom.parameters.capacity() == parameters_.capacity());
  eeprom_ = eeprom;
}

void Controller::power_on(const Inputs& inputs) {
  powered_ = true;
  ++power_ons_;
  silent_ticks_ = 0;
  address_ = cabinet_.address;
  for (int i = 0; i < max_modules; ++i) cabinet_.modules[i].shorted_outputs = shorted_now_[i];
  if (address_ == 0 && profile().traits.address_0_resets) run(Routine::load_factory);
  restart();
  zones_.sample(profile().traits, inputs);
  serve_requests();
}

void Controller::power_off() {
  keep_mean_outputs();
  powered_ = false;
  configure_all();
}

// The device has just enough power left for this when it sees its supply fail.
void Controller::keep_mean_outputs() {
  if (!powered_ || !profile().traits.keeps_mean_output) return;
  for (int zone = 0; zone < zone_count(); ++zone)
    store_value(zone, Setting::mean_output, zones_[zone].mean_pct());
}

void Controller::restart() {
  log(Event::Kind::started);
  parameters_ = eeprom_.parameters;
  ++parameter_revision_;
  const int off_ticks = std::exchange(off_ticks_, 0);
  for (int index = 0; index < parameters_.capacity(); ++index) {
    zones_.restart(index, profile().traits.diagnosis_outlasts_power_cycle, off_ticks);
    forget_zone(index);
    zones_.set_mean_pct(index, parameters_.value(index, Setting::mean_output));
  }
  enabled_ = false;
  system_error_ = cabinet_.hardware_fault;
  refresh_in_ticks_ = 0;
  alarm_outputs_.acknowledge();
  coordinator_.restart();
  if (profile().traits.system_errors) errors_.restart();
  configure_all();
}

// After all parameters have been replaced at once.
void Controller::adopt_parameters() {
  ++parameter_revision_;
  if (!cabinet_.storage_failed) {
    eeprom_.parameters = parameters_;
    ++eeprom_revision_;
    ++eeprom_writes_;
  }
  for (int index = 0; index < zone_count(); ++index) {
    zones_.set_tuning(index, false);
    zones_.set_substitute(index, Substitute::none);
    zones_.clear_diagnosis(index);
    zones_.set_mean_pct(index, parameters_.value(index, Setting::mean_output));
  }
  configure_all();
}

void Controller::run(Routine routine) {
  switch (routine) {
    case Routine::none: break;
    case Routine::load_factory:
      log(Event::Kind::factory_loaded);
      parameters_.load_factory();
      adopt_parameters();
      break;
    case Routine::reset:
      keep_mean_outputs();
      restart();
      break;
    case Routine::save_commissioning:
      log(Event::Kind::commissioning_saved);
      if (cabinet_.storage_failed) break;
      eeprom_.commissioning = parameters_;
      ++eeprom_revision_;
      ++eeprom_writes_;
      break;
    case Routine::load_commissioning:
      log(Event::Kind::commissioning_loaded);
      parameters_ = eeprom_.commissioning;
      adopt_parameters();
      break;
    case Routine::acknowledge:
      log(Event::Kind::acknowledged);
      errors_.acknowledge();
      alarm_outputs_.acknowledge();
      for (int index = 0; index < zone_count(); ++index) {
        zones_.acknowledge(index);
        report_alarms(index);
      }
      break;
  }
}

}  // namespace zonetwin::core
