// Which law sets a zone's output, and what each does.
#include <cstdlib>

#include "controller_core/zone/zone.hpp"

namespace zonetwin::core {

double Zone::regulate(const Moment& moment) {
  Tenths target = config_.target;
  double max_pct = std::min<double>(config_.output.max_pct, orders.cap_pct);
  if (soft_start_.running()) {
    target = std::min(target, config_.soft_start.setpoint);
    if (soft_start_.limits_output())
      max_pct = std::min<double>(max_pct, config_.soft_start.output_pct);
    soft_start_.step(config_.soft_start, target, measured_.actual, moment.refresh_ticks);
  }
  ramp_.step(config_.ramp, target);
  double pct = pid_.step(config_.pid, 0.1 * ramp_.value(), 0.1 * measured_.actual,
                         config_.output.min_pct, max_pct * config_.output.voltage_share);
  if (config_.comparators) pct = std::min(compare(pct), max_pct);

  if (heat_up_.running()) {
    const bool settling = pct < max_pct * config_.output.voltage_share && ramp_.value() == target;
    measured_s_per_k_ =
        heat_up_.step(config_.target, measured_.actual, settling, moment.refresh_ticks);
    if (measured_s_per_k_ > 0) requests_ |= request::heat_up_measured;
  }
  average(pct, moment);
  cruising_ = !tuning_ && !soft_start_.running() && !config_.comparators && !heat_up_.running() &&
              ramp_.value() == config_.target && max_pct == config_.output.max_pct;
  return pct;
}

double Zone::control(const Moment& moment) {
  cruising_ = false;
  released_ = config_.enabled && (released_ || moment.enabled_ticks >= config_.release_ticks);
  const bool may_control = config_.law == Law::feedback && released_ &&
                           measured_.sensor == SensorState::ok && !heating_check_.failed();
  if (!may_control) return rest();
  if (beginning_ || !controlling_) {
    begin(moment);
    // The device has yet to see this heat-up, and may want it to wait.
    orders.wait = orders.wait || (moment.plans_heat_ups && heat_up_.running());
  }
  if (orders.wait) {
    ramp_.rest(config_.ramp, config_.target, measured_.actual);
    heat_up_.begin(config_.target, measured_.actual);
    return 0;
  }
  return tuning_ && !soft_start_.running() ? tune(moment) : regulate(moment);
}

void Zone::begin(const Moment& moment) {
  if (!controlling_) ramp_.rest(config_.ramp, config_.target, measured_.actual);
  // Also for a raised setpoint: a master sends its own only after the device has started.
  const bool holding = controlling_ && soft_start_.running() &&
                       measured_.actual >= config_.soft_start.setpoint * 0.95;
  if (!holding) soft_start_.begin(config_.soft_start, measured_.actual);
  if (soft_start_.running() && !holding) {
    ramp_.rest(config_.ramp, std::min(config_.target, config_.soft_start.setpoint),
               measured_.actual);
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

double Zone::rest() {
  const bool blind = measured_.sensor != SensorState::ok;
  controlling_ = false;
  heat_up_.stop();
  ramp_.rest(config_.ramp, config_.target,
             config_.law == Law::feedback ? measured_.actual : config_.target);
  if (tuning_ && tuner_.started()) tuner_ = {};
  if (tuning_ && heating_check_.failed()) end_tuning(true);
  if (!released_ || config_.law == Law::none || heating_check_.failed()) return 0;

  if (config_.law == Law::limiter) return blind ? 0 : config_.output.max_pct;
  if (config_.law == Law::manual)
    return following_ ? orders.guide_pct * config_.output.voltage_share : config_.manual_pct;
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

}  // namespace zonetwin::core
