// The path that a zone takes in nearly every tick. It decides the twin's speed.
#include "controller_core/zone/zone.hpp"

namespace zonetwin::core {

inline int Zone::to_output(double pct) const {
  const OutputConfig& output = config_.output;
  if (pct >= 0) return std::min(static_cast<int>(pct * output.voltage_gain + 0.5), output.max_pct);
  const int cooling_pct = std::min(static_cast<int>(0.5 - pct), -output.min_pct);
  return -(cooling_pct * output.cooling_steps / 100 * 100 / output.cooling_steps);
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

inline void Zone::refresh(const Moment& moment, const Inputs& inputs) {
  const bool was_blind = measured_.sensor != SensorState::ok;
  measured_ = measure(config_.input, inputs.analog[config_.input.terminal], moment.hum_k);
  const bool sighted = measured_.sensor == SensorState::ok;
  const double actual = 0.1 * measured_.actual;
  if (was_blind) [[unlikely]]
    pid_.forget_slope(actual);
  pid_.track(config_.pid, actual);

  double pct = 0;
  if (cruising_ && sighted) [[likely]] {
    pct = pid_.step(config_.pid, 0.1 * ramp_.value(), actual, config_.output.min_pct,
                    config_.output.max_pct * config_.output.voltage_share);
    average(pct, moment);
  } else {
    pct = control(moment);
  }
  demand_pct_ = to_output(pct);
  if (static_cast<unsigned>(measured_.actual - quiet_from_) >= quiet_span_ || !sighted) [[unlikely]]
    supervise(moment);
}

unsigned Zone::step_all(std::span<Zone> zones, const Moment& moment, const Inputs& inputs,
                        Outputs& outputs) {
  unsigned requests = 0;
  for (Zone& zone : zones) {
    const ZoneConfig& config = zone.config_;
    // Between pulses, only the alarms and the reading interval need the current.
    const bool needs_current = zone.heat_slots_ != 0 || !zone.cruising_ || config.current.watched ||
                               config.current.interval_ticks > 0;
    if (needs_current && !config.current.shared) {
      zone.current.read(config.current, inputs.current[config.current.terminal], zone.heat_slots_,
                        config.active());
    }
    if (moment.refresh_ticks > 0) zone.refresh(moment, inputs);
    zone.pulse(outputs);
    requests |= zone.requests_;
  }
  return requests;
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
