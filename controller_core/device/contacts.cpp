// The collective alarm contacts. They follow from the zones' alarms, and keep no state of their
// own.
#include "controller_core/controller.hpp"
#include "controller_core/zone/status.hpp"

namespace zonetwin::core {

bool Controller::contact_closed(Contact contact) const {
  if (!powered_) return false;
  const Traits& traits = profile().traits;
  if (traits.cooling_on_alarm_outputs && contact <= Contact::wd) {
    if (cabinet_.output_supply_lost) return false;
    const Zone& sharer = zones_[static_cast<int>(contact)];
    const OutputConfig& output = sharer.config().output;
    if (output.min_pct < 0 && output.cool_terminal != no_terminal) return sharer.cool_slots() != 0;
  }

  Alarms alarms = raised_;
  if (setting(Setting::contacts_latch) == 0) {
    for (int i = 0; i < zone_count_; ++i) alarms |= for_contacts(zones_[i], zones_[i].alarms());
  }
  switch (contact) {
    case Contact::lo: return (alarms & (alarm::lo | alarm::sensor)) == 0;
    case Contact::hi:
    case Contact::hi_relay: return (alarms & (alarm::hi | alarm::ssr | alarm::external)) == 0;
    case Contact::dev:
      if (errors_.any_fault()) return now_ticks_ % ticks_per_second >= ticks_per_second / 2;
      return (alarms & alarm::deviation) == 0;
    case Contact::wd:
    case Contact::wd_relay: return !cabinet_.hardware_fault;
    case Contact::a1:
      return ((alarms & alarm::first) != 0) != (setting(Setting::alarm_1_inverse) != 0);
    case Contact::a2:
      return ((alarms & alarm::second) != 0) != (setting(Setting::alarm_2_inverse) != 0);
  }
  return false;
}

}  // namespace zonetwin::core
