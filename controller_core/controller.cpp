#include "controller_core/controller.hpp"

#include <cmath>

#include "controller_core/zone/status.hpp"

namespace zonetwin::core {

Controller::Controller(const std::shared_ptr<const Profile>& profile, int zones, ModuleMap modules,
                       const Cabinet& cabinet, int zone_on_bit)
    : parameters_(profile, zones),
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

void Controller::step(const Inputs& inputs, Outputs& outputs) {
  ++now_ticks_;
  calendar_.tick();
  outputs.fill(0);
  if (!powered_) return;
  if (silent_ticks_ > 0) --silent_ticks_;

  const Traits& traits = profile().traits;
  const bool refresh = --refresh_in_ticks_ <= 0;
  if (refresh) refresh_in_ticks_ = traits.refresh_ticks;
  coordinate(inputs);
  const Moment moment{traits, refresh ? traits.refresh_ticks : 0, enabled_ticks_, hum_k(),
                      heat_up_mode_ == HeatUpMode::economy};
  if (Zone::step_all(live_zones(), moment, inputs, outputs) != 0) {
    for (int index = 0; index < zone_count_; ++index) serve_requests(index);
  }
  ++enabled_ticks_;

  if (has_function_outputs_ && !cabinet_.hardware_fault) {
    for (const Zone& zone : live_zones()) {
      if (!zone.function_dropped) outputs[zone.config().function_terminal] = all_slots;
    }
  }
  outputs[no_terminal] = 0;
  if (cabinet_.output_supply_lost) outputs.fill(0);
}

void Controller::coordinate(const Inputs& inputs) {
  if (heat_up_mode_ == HeatUpMode::synchronous) heat_up_together(live_zones());
  if (heat_up_mode_ == HeatUpMode::economy) heat_up_just_in_time(live_zones());
  if (has_power_groups_) power_groups_.step(live_zones());
  if (has_current_groups_) current_sequence_.step(live_zones(), inputs);
  if (!has_followers_) return;
  for (Zone& zone : live_zones()) {
    const int guide = zone.config().guide_zone - 1;
    const bool exists = guide >= 0 && guide < zone_count_ && &zones_[guide] != &zone;
    zone.orders.guide_pct = exists ? zones_[guide].demand_pct() : 0;
  }
}

double Controller::hum_k() {
  if (hum_gain_k_ == 0) return 0;
  // The samples are not locked to the mains, so they meet it at ever other phases.
  constexpr double turns_per_tick = 0.381966;
  hum_turns_ = std::fmod(hum_turns_ + turns_per_tick, 1);
  return hum_gain_k_ * (4 * std::abs(hum_turns_ - 0.5) - 1);
}

void Controller::serve_requests(int index) {
  Zone& zone = zones_[index];
  const unsigned requests = zone.take_requests();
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
    }
    zone.set_following(action == BreakAction::follow);
    store_value(index, Setting::mode, static_cast<int>(Mode::manual));
  }
  if ((requests & request::trip) != 0) {
    log(Event::Kind::limiter_tripped, index);
    zone.set_tuning(false);
    store_value(index, Setting::mode, static_cast<int>(Mode::off));
  }
  configure_zones(index, 1);
}

void Controller::report_alarms(int index) {
  Zone& zone = zones_[index];
  const Alarms raised = zone.alarms() & ~zone.alarms_seen;
  const Alarms cleared = zone.alarms_seen & ~zone.alarms();
  zone.alarms_seen = zone.alarms();
  const Alarms for_contact = for_contacts(zone, zone.alarms());
  if (contacts_latch_) raised_ |= for_contact & ~zone.contact_alarms_seen;
  zone.contact_alarms_seen = for_contact;
  if (cleared != 0) log(Event::Kind::alarm_cleared, index, 0, static_cast<int>(cleared));
  if (raised == 0) return;
  log(Event::Kind::alarm_raised, index, 0, static_cast<int>(raised));
  if (zone.config().function_terminal != no_terminal) zone.function_dropped = true;
}

void Controller::apply_tuning(int index) {
  const Tuning& tuning = zones_[index].tuning_result();
  const Parameter& band =
      *profile().find(tuning.cooling ? Setting::cool_band_pct : Setting::heat_band_pct);
  // Rounded up: a narrower band would be less stable, and 0 would be a comparator.
  const double band_pct =
      100 * tuning.band_k / std::max(zones_[index].config().band_reference, 1.0);
  store_value(index, band.setting, std::ceil(band_pct / band.scale.factor) * band.scale.factor);
  store_value(index, tuning.cooling ? Setting::cool_reset_s : Setting::heat_reset_s,
              tuning.reset_s);
  store_value(index, tuning.cooling ? Setting::cool_rate_s : Setting::heat_rate_s, tuning.rate_s);
  if (tuning.ramp_s_per_k > 0) store_value(index, Setting::ramp_up_s_per_k, tuning.ramp_s_per_k);
}

}  // namespace zonetwin::core
