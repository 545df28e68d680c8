// The path that a zone takes in nearly every tick. It decides the twin's speed.
#include "controller_core/zone/zone.hpp"

#include <cstdlib>

namespace zonetwin::core {
namespace {

constexpr double mean_share_per_tick = 1.0 / (60 * ticks_per_second);
constexpr Tenths reached = 20;

}  // namespace

inline void Zone::take_measurement(const Moment& moment, const Inputs& inputs) {
  const bool was_blind = measured_.sensor != SensorState::ok;
  measured_ = measure(config_.input, inputs.analog[config_.input.terminal], moment.hum_k);
  if (was_blind) pid_.forget_slope(0.1 * measured_.actual);
  pid_.track(config_.pid, 0.1 * measured_.actual);
}

inline double Zone::regulate(const Moment& moment) {
  Tenths target = config_.target;
  double max_pct = std::min<double>(config_.output.max_pct, orders.cap_pct);
  if (soft_start_.running()) [[unlikely]] {
    target = std::min(target, config_.soft_start.setpoint);
    if (soft_start_.limits_output())
      max_pct = std::min<double>(max_pct, config_.soft_start.output_pct);
    soft_start_.step(config_.soft_start, target, measured_.actual, moment.refresh_ticks);
  }
  ramp_.step(config_.ramp, target);
  double pct = pid_.step(config_.pid, 0.1 * ramp_.value(), 0.1 * measured_.actual,
                         config_.output.min_pct, max_pct * config_.output.voltage_share);
  if (config_.comparators) [[unlikely]]
    pct = std::min(compare(pct), max_pct);

  if (heat_up_.running()) [[unlikely]] {
    const bool settling = pct < max_pct * config_.output.voltage_share && ramp_.value() == target;
    measured_s_per_k_ =
        heat_up_.step(config_.target, measured_.actual, settling, moment.refresh_ticks);
    if (measured_s_per_k_ > 0) requests_ |= request::heat_up_measured;
  }
  if (alarms_ == 0 && std::abs(measured_.actual - config_.target) <= config_.watch.deviation) {
    mean_pct_ += (pct - mean_pct_) * mean_share_per_tick * moment.refresh_ticks + 1e-100;
  }
  return pct;
}

inline double Zone::control(const Moment& moment) {
  const bool may_control = config_.law == Law::feedback && config_.enabled &&
                           moment.enabled_ticks >= config_.release_ticks &&
                           measured_.sensor == SensorState::ok && !heating_check_.failed();
  if (!may_control) return rest(moment);
  if (beginning_ || !controlling_) [[unlikely]]
    begin(moment);
  if (orders.wait) [[unlikely]] {
    ramp_.rest(config_.ramp, config_.target, measured_.actual);
    heat_up_.begin(config_.target, measured_.actual);
    return 0;
  }
  return tuning_ ? tune(moment) : regulate(moment);
}

inline int Zone::to_output(double pct) const {
  const OutputConfig& output = config_.output;
  if (pct >= 0) return std::min(static_cast<int>(pct * output.voltage_gain + 0.5), output.max_pct);
  const int cooling_pct = std::min(static_cast<int>(0.5 - pct), -output.min_pct);
  return -(cooling_pct * output.cooling_steps / 100 * 100 / output.cooling_steps);
}

inline void Zone::supervise(const Moment& moment) {
  const WatchConfig& watch = config_.watch;
  const Tenths actual = measured_.actual;
  Alarms found =
      measured_.sensor == SensorState::broken ? alarm::sensor_break : alarm::sensor_short;
  if (measured_.sensor == SensorState::ok) [[likely]] {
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
  if ((passed | latched_) != alarms_) [[unlikely]] {
    alarms_ = passed | latched_;
    requests_ |= request::alarms_changed;
  }
}

inline void Zone::pulse(Outputs& outputs) {
  const OutputConfig& output = config_.output;
  if (demand_pct_ > 0 && !orders.out_of_turn) {
    heat_slots_ =
        heat_pulse_.step(demand_pct_ * output.heat_cycle_slots / 100, output.heat_cycle_slots);
  } else {
    heat_slots_ = heat_pulse_.step(0, orders.out_of_turn ? 0 : output.heat_cycle_slots);
  }
  if (orders.force != Orders::Force::none) [[unlikely]] {
    heat_slots_ = orders.force == Orders::Force::on && output_pct() > 0 ? all_slots : 0;
  }
  outputs[output.heat_terminal] |= heat_slots_;
  if (output.min_pct < 0) {
    cool_slots_ = cool(std::max(-demand_pct_, 0));
    outputs[output.cool_terminal] |= cool_slots_;
  }
}

unsigned Zone::step_all(std::span<Zone> zones, const Moment& moment, const Inputs& inputs,
                        Outputs& outputs) {
  // Short loops let the processor overlap the zones; one long loop would wait for each in turn.
  if (moment.refresh_ticks > 0) {
    for (Zone& zone : zones) zone.take_measurement(moment, inputs);
    for (Zone& zone : zones) zone.demand_pct_ = zone.to_output(zone.control(moment));
    for (Zone& zone : zones) zone.supervise(moment);
  }
  unsigned requests = 0;
  for (Zone& zone : zones) {
    const CurrentConfig& current = zone.config_.current;
    if (!current.shared) {
      zone.current.read(current, inputs.current[current.terminal], zone.heat_slots_,
                        zone.config_.active());
    }
    zone.pulse(outputs);
    requests |= zone.requests_;
  }
  return requests;
}

void Zone::sample(const Moment& moment, const Inputs& inputs) {
  take_measurement(moment, inputs);
  pid_.forget_slope(0.1 * measured_.actual);
  ramp_.rest(config_.ramp, config_.target, measured_.actual);
  supervise(moment);
}

}  // namespace zonetwin::core
