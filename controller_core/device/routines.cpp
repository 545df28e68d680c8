// Power, reset and the commands that act on the whole device.
#include "controller_core/controller.hpp"

namespace zonetwin::core {

void Controller::commission() {
  eeprom_.commissioning = eeprom_.parameters;
  events_ = {};
  commissioned_ = true;
}

void Controller::load_eeprom(const Eeprom& eeprom) { eeprom_ = eeprom; }

void Controller::power_on(const Inputs& inputs) {
  powered_ = true;
  ++power_ons_;
  silent_ticks_ = 0;
  address_ = cabinet_.address;
  for (int i = 0; i < max_modules; ++i) cabinet_.modules[i].shorted_outputs = shorted_now_[i];
  if (address_ == 0 && profile().traits.address_0_resets) run(Routine::load_factory);
  restart();
  for (int index = 0; index < zone_count_; ++index) {
    zones_[index].sample({profile().traits}, inputs);
    serve_requests(index);
  }
}

void Controller::power_off() {
  keep_mean_outputs();
  powered_ = false;
  configure_all();
}

// The device has just enough power left for this when it sees its supply fail.
void Controller::keep_mean_outputs() {
  if (!powered_ || !profile().traits.keeps_mean_output) return;
  for (int zone = 0; zone < zone_count_; ++zone)
    store_value(zone, Setting::mean_output, zones_[zone].mean_pct());
}

void Controller::restart() {
  log(Event::Kind::started);
  parameters_ = eeprom_.parameters;
  for (int index = 0; index < parameters_.capacity(); ++index) {
    zones_[index].restart();
    zones_[index].set_mean_pct(parameters_.value(index, Setting::mean_output));
  }
  enabled_ = false;
  system_error_ = cabinet_.hardware_fault;
  refresh_in_ticks_ = 0;
  raised_ = 0;
  power_groups_ = {};
  current_sequence_ = {};
  if (profile().traits.system_errors) errors_.restart();
  configure_all();
}

// After all parameters have been replaced at once.
void Controller::adopt_parameters() {
  if (!cabinet_.storage_failed) {
    eeprom_.parameters = parameters_;
    ++eeprom_revision_;
  }
  for (int index = 0; index < zone_count_; ++index) {
    Zone& zone = zones_[index];
    zone.set_tuning(false);
    zone.set_following(false);
    zone.clear_diagnosis();
    zone.set_mean_pct(parameters_.value(index, Setting::mean_output));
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
      break;
    case Routine::load_commissioning:
      log(Event::Kind::commissioning_loaded);
      parameters_ = eeprom_.commissioning;
      adopt_parameters();
      break;
    case Routine::acknowledge:
      log(Event::Kind::acknowledged);
      errors_.acknowledge();
      raised_ = 0;
      for (int index = 0; index < zone_count_; ++index) {
        zones_[index].acknowledge();
        report_alarms(index);
      }
      break;
  }
}

}  // namespace zonetwin::core
