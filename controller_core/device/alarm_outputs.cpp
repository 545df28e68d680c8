#include "controller_core/device/alarm_outputs.hpp"

#include "controller_core/controller.hpp"

namespace zonetwin::core {
namespace {

// A digital input's current fault reaches the contacts only from a zone that is not off.
Alarms for_contacts(const Zone& zone) {
  return zone.mode() == Mode::off ? zone.alarms() & ~alarm::external : zone.alarms();
}

Alarms for_contacts(const Zones& zones) {
  Alarms alarms = 0;
  for (int zone = 0; zone < zones.count(); ++zone) alarms |= for_contacts(zones[zone]);
  return alarms;
}

}  // namespace

void AlarmOutputs::set_latching(bool latching, const Zones& zones) {
  if (std::exchange(latching_, latching) != latching) raised_ = latching ? for_contacts(zones) : 0;
}

void AlarmOutputs::configure(int index, const Zone& zone) {
  const int terminal = zone.config().function_terminal;
  if (std::exchange(seen_[index].function_terminal, terminal) == terminal) return;
  has_function_output_[index] = terminal != no_terminal;
  function_dropped_[index] = zone.alarms() != 0;
}

void AlarmOutputs::forget(int index) {
  seen_[index] = {};
  has_function_output_[index] = function_dropped_[index] = false;
}

AlarmOutputs::Change AlarmOutputs::note(int index, const Zone& zone) {
  Seen& seen = seen_[index];
  const Change change{zone.alarms() & ~seen.alarms, seen.alarms & ~zone.alarms()};
  if (latching_) raised_ |= for_contacts(zone) & ~seen.for_contacts;
  if (change.raised != 0) function_dropped_[index] = true;
  seen.alarms = zone.alarms();
  seen.for_contacts = for_contacts(zone);
  return change;
}

void AlarmOutputs::acknowledge() {
  raised_ = 0;
  function_dropped_.reset();
}

bool AlarmOutputs::closed(Contact contact, const Controller& device) const {
  const int sharer = static_cast<int>(contact);
  if (device.profile().traits.cooling_on_alarm_outputs && contact <= Contact::wd &&
      sharer < device.zone_count()) {
    if (device.cabinet().output_supply_lost) return false;
    const OutputConfig& output = device.zone(sharer).config().output;
    if (output.min_pct < 0 && output.cool_terminal != no_terminal)
      return device.zone(sharer).cool_slots() != 0;
  }

  const Alarms alarms = latching_ ? raised_ : for_contacts(device.zones());
  const auto inverse = [&](Setting which) { return device.parameters().flag(0, which); };
  switch (contact) {
    case Contact::lo: return (alarms & (alarm::lo | alarm::sensor)) == 0;
    case Contact::hi:
    case Contact::hi_relay: return (alarms & (alarm::hi | alarm::ssr | alarm::external)) == 0;
    case Contact::dev:
      if (device.profile().traits.start_message_blinks_dev ? device.system_errors().count() > 0
                                                           : device.system_errors().any_fault())
        return device.now_ticks() % ticks_per_second >= ticks_per_second / 2;
      return (alarms & alarm::deviation) == 0;
    case Contact::wd:
    case Contact::wd_relay: return !device.cabinet().hardware_fault;
    case Contact::a1: return ((alarms & alarm::first) != 0) != inverse(Setting::alarm_1_inverse);
    case Contact::a2: return ((alarms & alarm::second) != 0) != inverse(Setting::alarm_2_inverse);
  }
  return false;
}

void AlarmOutputs::drive(Outputs& outputs) const {
  const std::bitset<max_zones> on = has_function_output_ & ~function_dropped_;
  if (on.none()) return;
  for (int zone = 0; zone < max_zones; ++zone) {
    if (on[zone]) outputs[seen_[zone].function_terminal] = all_slots;
  }
}

}  // namespace zonetwin::core
