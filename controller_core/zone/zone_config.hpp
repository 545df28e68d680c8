// A zone's parameters, switches and wiring, worked out into what its tick needs.
#pragma once

#include <array>
#include <cstdint>

#include "controller_core/control/pid.hpp"
#include "controller_core/control/ramp.hpp"
#include "controller_core/control/soft_start.hpp"
#include "controller_core/supervision/configurable_alarm.hpp"
#include "controller_core/supervision/plausibility.hpp"

namespace zonetwin::core {

// What sets the output while the outputs are enabled.
enum class Law : std::uint8_t { none, manual, limiter, feedback };

// The first five are the values of Setting::break_action.
enum class BreakAction : std::uint8_t { no_output, mean, mean_too, preset, follow, hold_mean };

struct OutputConfig {
  int min_pct = 0;
  int max_pct = 0;
  double voltage_gain = 1;   // makes up for the mains voltage
  double voltage_share = 1;  // its inverse
  int heat_terminal = no_terminal;
  int cool_terminal = no_terminal;
  int heat_cycle_slots = 100;
  int cool_cycle_slots = 100;  // with steam, the shortest pause
  int steam_slots = 0;
  int cooling_steps = 100;
};

struct WatchConfig {
  Alarms watched = 0;  // of those that the sensor and its value give
  Alarms external = 0;
  Tenths lo = never_below;
  Tenths hi = never_above;
  Tenths hihi = never_above;
  Tenths deviation = never_above;
  bool suppress_deviation = false;
  bool deviation_from_internal = false;
  bool limiter = false;
  bool heating_check = false;
  bool actuator_check = false;
  bool further_checks = false;  // any of those three, or a configurable alarm
  AlarmDelays delays;
  PlausibilityConfig plausibility;
  int limiter_delay_ticks = 0;
  std::array<ConfigurableAlarm, 2> alarms;
};

struct ZoneConfig {
  InputConfig input;
  PidConfig pid;
  RampConfig ramp;
  OutputConfig output;
  Mode mode = Mode::off;  // in effect, after standby and digital inputs; never `tuning`
  Law law = Law::none;
  bool enabled = false;
  bool comparators = false;
  BreakAction break_action = BreakAction::no_output;
  Tenths target = 0;
  int release_ticks = 0;  // after the outputs are enabled
  int manual_pct = 0;
  CurrentConfig current;
  WatchConfig watch;

  // The rest is seldom read.
  Tenths heat_hysteresis = 0;
  Tenths cool_hysteresis = 0;
  double degrees_per_k = 1;
  double band_reference = 0;
  double heat_up_s_per_k = 0;
  int guide_zone = 0;  // from 1; 0 is none
  int power_group = 0;
  int function_terminal = no_terminal;
  SoftStartConfig soft_start;

  bool active() const { return enabled && law != Law::none; }
};

}  // namespace zonetwin::core
