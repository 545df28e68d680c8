// Everything that a parameter can stand for, whatever a model calls it or however it scales it.
// Temperatures are in the degrees that the zone displays, outputs in percent.
#pragma once

#include <cstddef>
#include <cstdint>

namespace zonetwin::core {

enum class Setting : std::uint8_t {
  // Setpoints and modes
  setpoint,
  second_setpoint,
  standby_setpoint,
  setpoint_min,
  setpoint_max,
  setpoint_program,
  mode,
  zone_on,
  manual_config,
  standby,
  enable,
  ramp_up_s_per_k,
  ramp_down_s_per_k,
  ramp_up_k_per_min,
  ramp_down_k_per_min,
  // Control
  heat_band_pct,
  heat_reset_s,
  heat_rate_s,
  heat_hysteresis,
  cool_band_pct,
  cool_reset_s,
  cool_rate_s,
  cool_hysteresis,
  dead_band,
  band_reference,
  cooling_allowed,
  // Outputs
  output_min,
  output_max,
  manual_output,
  heat_cycle_s,
  cool_cycle_s,
  cooling_steps,
  steam_pulse_s,
  nominal_v,
  // Inputs
  sensor_type,
  pt100_zones,
  fahrenheit,
  offset,
  span_low,
  span_high,
  live_zero,
  decimals,
  mains_60_hz,
  // Alarms and supervision
  lo_alarm,
  hi_alarm,
  deviation,
  alarm_delay_s,
  suppress_deviation,
  deviation_from_internal,
  contacts_latch,
  limiter_delay_s,
  diagnosis_s,
  break_action,
  guide_zone,
  alarm_1_kind,
  alarm_2_kind,
  alarm_1_value,
  alarm_2_value,
  alarm_1_delay_s,
  alarm_2_delay_s,
  alarm_1_inverse,
  alarm_2_inverse,
  // Heater current
  rated_a,
  current_tolerance_pct,
  windings,
  leakage_a,
  current_interval_s,
  // Heat-up
  heat_up_mode,
  heat_up_s_per_k,
  switch_on_delay_s,
  switch_on_order,
  power_group,
  soft_start,
  soft_start_output,
  soft_start_setpoint,
  soft_start_min,
  // Terminals and keys
  zone_count,
  input_address,
  heat_address,
  cool_address,
  current_address,
  digital_address,
  digital_function,
  function_address,
  function_kind,
  control_input,
  plc_input,
  key_lock,
  key_function,
  zone_number_offset,
  // A fixed value, such as a version
  constant,
  // From here on nothing is stored: these are the controller's live state, and its commands.
  actual,
  output,
  mean_output,
  status,
  control_byte,
  current_a,
  internal_setpoint,
  tuning,
  phase_v,
  phase_hz,
  released,
  system_error,
  dip_switches,
  digital_inputs,
  heating_states,
  cooling_states,
  year,
  month,
  day,
  hour,
  minute,
  second,
  load_factory,
  save_commissioning,
  load_commissioning,
  acknowledge,
  routine,
  count
};

inline constexpr auto setting_count = static_cast<std::size_t>(Setting::count);

constexpr bool is_stored(Setting setting) { return setting <= Setting::constant; }
constexpr bool is_command(Setting setting) { return setting >= Setting::load_factory; }

// The values of Setting::mode. Bits 5 and 6 of the status word hold the first four.
enum class Mode : std::uint8_t { off, manual, automatic, standby, tuning };

// The values of Setting::routine.
enum class Routine : std::uint8_t {
  none,
  load_factory,
  reset,
  save_commissioning,
  load_commissioning,
  acknowledge
};

}  // namespace zonetwin::core
