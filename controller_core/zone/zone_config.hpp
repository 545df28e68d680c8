// A zone's parameters, switches and wiring, worked out into what its tick needs.
#pragma once

#include <array>
#include <cstdint>

#include "controller_core/control/output_stage.hpp"
#include "controller_core/control/pid.hpp"
#include "controller_core/control/ramp.hpp"
#include "controller_core/control/soft_start.hpp"
#include "controller_core/supervision/configurable_alarm.hpp"
#include "controller_core/supervision/limit_checks.hpp"
#include "controller_core/supervision/plausibility.hpp"
#include "controller_core/tuning/pid_design.hpp"

namespace zonetwin::core {

// What the parameters ask of a zone while the outputs are enabled.
enum class Duty : std::uint8_t { none, manual, limiter, feedback };

// The first five are the values of Setting::break_action.
enum class BreakAction : std::uint8_t { no_output, mean, mean_too, preset, follow, hold_mean };

struct WatchConfig {
  LimitConfig limits;
  bool limiter = false;
  bool heating_check = false;
  bool actuator_check = false;
  AlarmDelays delays;
  PlausibilityConfig plausibility;
  int limiter_delay_ticks = 0;
  std::array<ConfigurableAlarm, 2> alarms;

  bool has_rare_checks() const {
    return limiter || actuator_check || alarms[0].kind != ConfigurableAlarm::Kind::off ||
           alarms[1].kind != ConfigurableAlarm::Kind::off;
  }
};

struct ZoneConfig {
  InputConfig input;
  PidConfig pid;
  RampConfig ramp;
  OutputConfig output;
  Mode mode = Mode::off;  // in effect, after standby and digital inputs; never `tuning`
  Duty duty = Duty::none;
  bool enabled = false;
  bool comparators = false;
  BreakAction break_action = BreakAction::no_output;
  Tenths target = 0;
  int release_ticks = 0;  // after the outputs are enabled
  int manual_pct = 0;
  CurrentConfig current;
  WatchConfig watch;
  Tenths heat_hysteresis = 0;
  Tenths cool_hysteresis = 0;
  double band_reference = 0;
  double heat_up_s_per_k = 0;
  int guide_zone = 0;  // from 1; 0 is none
  int power_group = 0;
  int function_terminal = no_terminal;
  SoftStartConfig soft_start;
  std::array<TuningLimits, 2> tuning_limits;  // of heating and cooling
  bool failed_tuning_is_not_ok = false;

  bool active() const { return enabled && duty != Duty::none; }
};

}  // namespace zonetwin::core
