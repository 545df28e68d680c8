#include "controller_core/model/readings.hpp"

#include <algorithm>
#include <iterator>

namespace zonetwin::core {
namespace {

template <Setting setting>
bool has_row(const Profile& profile) {
  return profile.find(setting) != nullptr;
}

// The FP08's manual answers these questions, and Elotech's does not raise them.
bool leaves_setpoint_0_open(const Profile& profile) {
  return profile.traits.zero_setpoint_is_off && !profile.traits.zero_setpoint_ends_every_mode;
}

// clang-format off
constexpr std::array<Reading, 13> all_readings{{
  {"standby_heats_setpoint_0", &Traits::standby_heats_setpoint_0,
   "The device's standby heats a zone in auto whose setpoint is 0", leaves_setpoint_0_open},
  {"manual_heats_setpoint_0", &Traits::manual_heats_setpoint_0,
   "Manual mode puts out its output at setpoint 0", leaves_setpoint_0_open},
  {"diagnosis_outlasts_power_cycle", &Traits::diagnosis_outlasts_power_cycle,
   "A failed plausibility check outlasts a power cycle or a reset",
   [](const Profile& model) { return has_row<Setting::diagnosis_s>(model) && !model.traits.diagnosis_needs_deviation; }},
  {"setpoint_reads_standby_value", &Traits::cyclic_setpoint_shows_standby,
   "In standby, the cyclic image returns the standby value as the setpoint", has_row<Setting::heating_states>},
  {"off_zone_reports_sensor_break", &Traits::off_zone_reports_sensor_break,
   "A zone that is off reports a sensor break",
   [](const Profile& model) { return !model.traits.watches_zones_that_are_off; }},
  {"start_message_blinks_dev", &Traits::start_message_blinks_dev,
   "The start message blinks the DEV contact until it is acknowledged", has_row<Setting::system_error>},
  {"power_groups_outlast_heat_up", &Traits::power_groups_outlast_heat_up,
   "The zones of a power group go on taking turns after their heat-up", has_row<Setting::power_group>},
  {"toggle_follows_device_cycle", &Traits::toggle_follows_device_cycle,
   "The cyclic image's toggle bit changes with the device's own cycle, not with every exchange",
   [](const Profile& model) { return model.speaks("cyclic"); }},
  {"modbus_reads_0_above_kan", &Traits::modbus_reads_0_above_kan,
   "A Modbus read of a zone above KAN gives 0, not exception 02",
   [](const Profile& model) { return model.speaks("modbus"); }},
  {"manual_watches_deviation", &Traits::manual_watches_deviation,
   "A zone in manual mode has deviation alarms", has_row<Setting::deviation>},
  {"limiter_watches_deviation", &Traits::limiter_watches_deviation,
   "A limiter has deviation alarms", [](const Profile& model) { return model.traits.limiter; }},
  {"failed_tuning_clears_ok", &Traits::failed_tuning_clears_ok,
   "Status bit 0 is clear while bit 7 shows a failed tuning", has_row<Setting::status>},
  {"lowered_maximum_cuts_setpoint", &Traits::lowered_maximum_cuts_setpoint,
   "Lowering the highest setpoint lowers a setpoint that is above it", has_row<Setting::setpoint_max>},
}};
// clang-format on

}  // namespace

std::vector<Reading> readings_of(const Profile& profile) {
  std::vector<Reading> open;
  std::ranges::copy_if(all_readings, std::back_inserter(open),
                       [&](const Reading& reading) { return reading.applies(profile); });
  return open;
}

}  // namespace zonetwin::core
