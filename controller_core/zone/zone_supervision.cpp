// Which alarms a zone has.
#include <cstdlib>

#include "controller_core/zone/zone.hpp"

namespace zonetwin::core {
namespace {

constexpr Tenths reached = 20;

}  // namespace

void Zone::supervise(const Moment& moment) {
  const WatchConfig& watch = config_.watch;
  const Tenths actual = measured_.actual;
  Alarms found =
      measured_.sensor == SensorState::broken ? alarm::sensor_break : alarm::sensor_short;
  if (measured_.sensor == SensorState::ok) {
    if (unreached_ || outside_since_change_) {
      const Tenths off = std::abs(actual - config_.target);
      unreached_ = unreached_ && off > reached;
      outside_since_change_ = outside_since_change_ && off > watch.deviation;
    }
    const Tenths above =
        actual - (watch.deviation_from_internal ? nearest(ramp_.value()) : config_.target);
    found = (actual < watch.lo ? alarm::lo : 0) | (actual > watch.hi ? alarm::hi : 0) |
            (actual > watch.hihi ? alarm::hihi : 0) |
            (above < -watch.deviation ? alarm::dev_low : 0) |
            (above > watch.deviation ? alarm::dev_high : 0);
    if (unreached_ && watch.suppress_deviation) found &= ~alarm::deviation;
  }
  found = (found & watch.watched) | watch.external;
  if (config_.current.watched) found |= current.alarms(config_.current);
  if (watch.further_checks || heating_check_.failed()) found |= check(moment);

  const Alarms passed = alarm_delay_.step(found, watch.delays, moment.refresh_ticks);
  latched_ |= passed & alarm::ssr;
  if ((passed | latched_) != alarms_) {
    alarms_ = passed | latched_;
    requests_ |= request::alarms_changed;
  }
  averaging_ = alarms_ == 0 && std::abs(actual - config_.target) <= watch.deviation;
  quiet_span_ = 0;
  const bool only_limits = !config_.current.watched && !watch.further_checks &&
                           !heating_check_.failed() && !watch.deviation_from_internal;
  if (only_limits && found == passed && measured_.sensor == SensorState::ok) find_quiet_span();
}

void Zone::find_quiet_span() {
  const WatchConfig& watch = config_.watch;
  const Tenths target = config_.target;
  Tenths from = never_below;
  Tenths to = never_above;
  // Each is the lowest actual value at which one of the comparisons above changes its result.
  for (const Tenths edge : {watch.lo, watch.hi + 1, watch.hihi + 1, target - watch.deviation,
                            target + watch.deviation + 1, target - reached, target + reached + 1}) {
    if (edge <= measured_.actual) from = std::max(from, edge);
    if (edge > measured_.actual) to = std::min(to, edge);
  }
  quiet_from_ = from;
  quiet_span_ = to - from;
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
    cruising_ = false;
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

}  // namespace zonetwin::core
