// What a zone does when its device changes something.

#include "controller_core/zone/zone.hpp"

namespace zonetwin::core {

void Zone::configure(const ZoneConfig& config) {
  const double integral_pct = config.law == Law::none ? 0 : pid_.integral_pct(config_.pid);
  pid_.set_integral_pct(config.pid,
                        std::clamp<double>(integral_pct, config.output.min_pct,
                                           config.output.max_pct * config.output.voltage_share));
  if (config.target != config_.target) {
    outside_since_change_ = unreached_ = true;
    alarm_reached_ = {};
    beginning_ = beginning_ || config.target > config_.target;
  }
  if (controlling_ && config.law == Law::feedback) {
    if (config.target != config_.target)
      ramp_.retarget(config.ramp, config.target, measured_.actual);
  } else {
    ramp_.rest(config.ramp, config.target,
               config.law == Law::none ? config.target : measured_.actual);
  }
  // Control may not run for another second, but an output must obey at once.
  const bool same_law = config.active() && config.law == config_.law;
  demand_pct_ =
      same_law ? std::clamp(demand_pct_, config.output.min_pct, config.output.max_pct) : 0;
  released_ = released_ && config.enabled;
  if (!config.active()) heat_pulse_ = cool_pulse_ = {};
  if (config.output.min_pct == 0) cool_slots_ = 0;
  if (config.current.terminal != config_.current.terminal ||
      config.output.heat_terminal != config_.output.heat_terminal)
    current = {};
  if (!config.current.watched) latched_ = 0;
  if (!config.current.shared) orders.force = Orders::Force::none;
  if (config.power_group != config_.power_group) orders.out_of_turn = config.power_group != 0;
  if (!config.watch.limiter) limiter_ = {};
  if (!config.watch.actuator_check) actuator_check_ = {};
  if (config.function_terminal != config_.function_terminal) function_dropped = alarms_ != 0;
  // The mode decides which alarms reach the contacts.
  if (config.mode != config_.mode) requests_ |= request::alarms_changed;
  config_ = config;
  leave_short_cuts();
}

void Zone::sample(const Moment& moment, const Inputs& inputs) {
  measured_ = measure(config_.input, inputs.analog[config_.input.terminal], 0);
  pid_.forget_slope(0.1 * measured_.actual);
  ramp_.rest(config_.ramp, config_.target, measured_.actual);
  supervise(moment);
}

void Zone::restart() {
  Zone fresh;
  fresh.measured_ = measured_;
  fresh.pid_.forget_slope(0.1 * measured_.actual);
  fresh.following_ = following_;
  *this = fresh;
}

void Zone::clear_diagnosis() {
  leave_short_cuts();
  heating_check_ = {};
  actuator_check_ = {};
}

void Zone::acknowledge() {
  leave_short_cuts();
  latched_ = 0;
  alarms_ = alarm_delay_.passed();
  function_dropped = false;
}

void Zone::set_tuning(bool requested) {
  if (requested == tuning_) return;
  leave_short_cuts();
  tuning_ = requested;
  tuning_failed_ = tuning_failed_ && !requested;
  tuner_ = {};
  heat_up_.stop();
}

}  // namespace zonetwin::core
