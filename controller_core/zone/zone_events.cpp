// What a zone does off its usual path: changes, faults, tuning and the optional checks.
#include <cstdlib>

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
  if (!config.active()) heat_pulse_ = cool_pulse_ = {};
  if (config.output.min_pct == 0) cool_slots_ = 0;
  if (config.current.terminal != config_.current.terminal) current = {};
  if (!config.current.watched) latched_ = 0;
  if (!config.current.shared) orders.force = Orders::Force::none;
  if (config.power_group != config_.power_group) orders.out_of_turn = config.power_group != 0;
  if (!config.watch.limiter) limiter_ = {};
  if (!config.watch.actuator_check) actuator_check_ = {};
  config_ = config;
}

void Zone::restart() {
  Zone fresh;
  fresh.measured_ = measured_;
  fresh.pid_.forget_slope(0.1 * measured_.actual);
  fresh.following_ = following_;
  *this = fresh;
}

void Zone::clear_diagnosis() {
  heating_check_ = {};
  actuator_check_ = {};
}

void Zone::acknowledge() {
  latched_ = 0;
  alarms_ = alarm_delay_.passed();
  function_dropped = false;
}

void Zone::set_tuning(bool requested) {
  if (requested == tuning_) return;
  tuning_ = requested;
  tuning_failed_ = tuning_failed_ && !requested;
  tuner_ = {};
  heat_up_.stop();
}

void Zone::begin(const Moment& moment) {
  if (!controlling_) {
    ramp_.rest(config_.ramp, config_.target, measured_.actual);
    soft_start_.begin(config_.soft_start, measured_.actual);
    if (soft_start_.running()) {
      ramp_.rest(config_.ramp, std::min(config_.target, config_.soft_start.setpoint),
                 measured_.actual);
    }
  }
  // A zone that is still in its band has had only a short power cut.
  if (starting_ && moment.traits.keeps_mean_output &&
      std::abs(measured_.actual - config_.target) <= config_.watch.deviation) {
    pid_.set_integral_pct(config_.pid, mean_pct_);
  }
  if (!tuning_) heat_up_.begin(config_.target, measured_.actual);
  controlling_ = true;
  beginning_ = starting_ = false;
}

double Zone::rest(const Moment& moment) {
  const bool blind = measured_.sensor != SensorState::ok;
  const bool released = config_.active() && moment.enabled_ticks >= config_.release_ticks;
  controlling_ = false;
  heat_up_.stop();
  ramp_.rest(config_.ramp, config_.target,
             config_.law == Law::feedback ? measured_.actual : config_.target);
  if (tuning_ && tuner_.started()) tuner_ = {};
  if (!released || heating_check_.failed()) return 0;

  if (config_.law == Law::limiter) return blind ? 0 : config_.output.max_pct;
  if (config_.law == Law::manual) {
    return following_ ? orders.guide_pct * config_.output.voltage_share : config_.manual_pct;
  }
  if (tuning_) end_tuning(true);
  if (config_.break_action == BreakAction::hold_mean) return mean_pct_;
  if (measured_.sensor == SensorState::broken && config_.break_action != BreakAction::no_output) {
    requests_ |= request::go_manual;
  }
  return 0;
}

double Zone::compare(double pct) {
  const double error = ramp_.value() - measured_.actual;
  if (config_.pid.heat.band_k == 0 && heat_comparator_.step(error, config_.heat_hysteresis)) {
    return config_.output.max_pct;
  }
  const bool cools =
      config_.pid.cool.band_k == 0 &&
      cool_comparator_.step(-error - 10 * config_.pid.dead_band_k, config_.cool_hysteresis);
  return cools && pct <= 0 ? config_.output.min_pct : pct;
}

double Zone::tune(const Moment& moment) {
  const Tuner::Verdict verdict =
      tuner_.step({moment.traits, 0.1 * config_.target, 0.1 * measured_.actual,
                   config_.degrees_per_k, config_.output.min_pct, config_.output.max_pct,
                   1.0 * moment.refresh_ticks / ticks_per_second});
  ramp_.rest({}, tuner_.level(config_.target), 0);
  if (verdict == Tuner::Verdict::running) return tuner_.output_pct();
  end_tuning(verdict == Tuner::Verdict::failed);
  return 0;
}

void Zone::end_tuning(bool failed) {
  tuning_ = false;
  tuning_failed_ = failed;
  requests_ |= failed ? request::tuning_failed : request::tuned;
  // The trial has disturbed the heat-up, so it is not measured; but a ramp starts from here.
  ramp_.rest(config_.ramp, config_.target, measured_.actual);
}

Alarms Zone::check(const Moment& moment) {
  const WatchConfig& watch = config_.watch;
  const Tenths actual = measured_.actual;
  const bool sighted = measured_.sensor == SensorState::ok;
  Alarms found = 0;
  if (watch.limiter) {
    if (limiter_.step(config_.mode != Mode::off, sighted && actual > config_.target,
                      watch.limiter_delay_ticks, moment.refresh_ticks)) {
      requests_ |= request::trip;
      demand_pct_ = 0;
    }
    if (limiter_.alarm()) found |= alarm::hi;
  }
  const bool far_below = actual < config_.target - watch.deviation;
  const bool heating = watch.heating_check && controlling_ &&
                       demand_pct_ >= moment.traits.diagnosis_output_pct &&
                       (far_below || !moment.traits.diagnosis_needs_deviation);
  heating_check_.step(watch.plausibility, heating, actual,
                      orders.out_of_turn ? 0 : moment.refresh_ticks);
  if (heating_check_.failed()) {
    demand_pct_ = 0;
    if (config_.mode != Mode::off || moment.traits.watches_zones_that_are_off)
      found |= alarm::sensor_short;
  }
  if (watch.actuator_check) {
    const bool least_output = !config_.active() || demand_pct_ <= config_.output.min_pct;
    actuator_check_.step(watch.plausibility, sighted && actual > config_.target + watch.deviation,
                         least_output, actual, moment.refresh_ticks);
    if (actuator_check_.failed()) found |= alarm::actuator | alarm::hi;
  }
  for (int i = 0; i < 2; ++i) {
    const ConfigurableAlarm& one = watch.alarms[i];
    alarm_reached_[i] = alarm_reached_[i] || std::abs(actual - config_.target) <= one.value;
    if (one.found(measured_, nearest(ramp_.value()), alarm_reached_[i], current))
      found |= alarm::first << i;
  }
  return found;
}

Slots Zone::cool(int pct) {
  const OutputConfig& output = config_.output;
  if (output.steam_slots == 0) {
    return cool_pulse_.step(pct * output.cool_cycle_slots / 100, output.cool_cycle_slots);
  }
  // Steam comes in pulses of one length; less cooling makes the pauses longer.
  const int pause_slots = output.cool_cycle_slots * 100 / std::max(pct, 1);
  return cool_pulse_.step(pct > 0 ? output.steam_slots : 0, output.steam_slots + pause_slots);
}

}  // namespace zonetwin::core
