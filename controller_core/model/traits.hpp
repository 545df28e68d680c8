// How the models differ, other than in their tables. Control code asks for a trait, never a model.
#pragma once

#include <cstdint>

namespace zonetwin::core {

// What 100 % of a proportional band is.
enum class BandReference : std::uint8_t { setting, highest_setpoint, measuring_range };

// The trial that tuning runs when the zone is already above 80 % of its setpoint.
enum class WarmTuning : std::uint8_t { none, oscillation, drop_or_oscillation };

struct Traits {
  // Hardware
  bool modular = false;           // the user fits modules and addresses their terminals
  bool measures_current = false;  // a built-in device has a current input for each zone
  bool dip_switches = false;
  bool address_0_resets = false;
  bool front_panel = false;               // keys, and a choice between remote and local operation
  bool cooling_on_alarm_outputs = false;  // zones 1 to 4 cool through the four alarm outputs
  int least_zones_for_cooling = 0;
  int refresh_ticks = 1;  // between two runs of measurement and control

  // Control
  BandReference band_reference = BandReference::setting;
  bool zero_setpoint_is_off = true;
  bool zero_setpoint_ends_every_mode = false;
  bool limiter = false;  // a HI alarm value of 0 makes the zone a limiter
  bool keeps_mean_output = false;
  bool offset_is_span_low = false;  // on an analogue input

  // Supervision
  // Setpoints stay within the sensor's range, and a reading below it is a sensor error too.
  bool enforces_sensor_range = false;
  bool limit_alarms = true;  // LO, HI and deviation
  bool hihi_alarm = false;
  bool watches_zones_that_are_off = false;
  int diagnosis_output_pct = 98;  // the plausibility check runs from this output on
  bool diagnosis_needs_deviation = false;
  bool actuator_check = false;
  bool system_errors = false;

  // Tuning
  WarmTuning warm_tuning = WarmTuning::none;
  bool strict_tuning = false;  // also aborts on over 1 K/s, the wrong direction or a new setpoint
  // Above 0, tuning can start at any time, and lowers a warm zone by this share of the range.
  double tuning_drop_of_range = 0;
  bool tuning_sets_cooling_too = false;

  // Buses
  bool numbers_are_codes = false;  // "0x40" rather than "P04", and the device's rows have them too
  int fe3_digits = 5;
  bool reports_invalid_requests = false;  // cyclic action 5 rather than 4
  std::uint16_t cyclic_status_mask = 0x1FFF;

  // Where a manual allows two readings; readings.cpp says what each means.
  bool cyclic_setpoint_shows_standby = false;
  bool standby_heats_setpoint_0 = false;
  bool manual_heats_setpoint_0 = true;
  bool diagnosis_outlasts_power_cycle = false;
  bool off_zone_reports_sensor_break = false;
  bool start_message_blinks_dev = false;
  bool power_groups_outlast_heat_up = true;
  bool toggle_follows_device_cycle = false;
  bool modbus_reads_0_above_kan = false;
  bool manual_watches_deviation = true;
  bool limiter_watches_deviation = true;
  bool failed_tuning_clears_ok = false;
  bool lowered_maximum_cuts_setpoint = false;
};

}  // namespace zonetwin::core
