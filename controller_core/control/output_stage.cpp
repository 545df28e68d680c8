#include "controller_core/control/output_stage.hpp"

#include <bit>

#include "controller_core/model/zone_loops.hpp"

namespace zonetwin::core {

void OutputStages::configure(int zone, const OutputConfig& config) {
  voltage_gain_[zone] = config.voltage_gain;
  voltage_share_[zone] = config.voltage_share;
  min_pct_[zone] = config.min_pct;
  max_pct_[zone] = config.max_pct;
  cooling_steps_[zone] = config.cooling_steps;
  heat_terminal_[zone] = config.heat_terminal;
  heat_cycle_slots_[zone] = config.heat_cycle_slots;
  // Such a cycle stands still between turns, or each turn would get only its start: the pulse.
  spans_turns_[zone] = turn_ticks * slots_per_tick % std::max(config.heat_cycle_slots, 1) != 0;
  uneven_[zone] = config.interrupted || config.heat_cycle_slots > ticks_per_second * slots_per_tick;
  if (uneven_[zone] == 0) forget_pulses(zone);
  cool_terminal_[zone] = config.cool_terminal;
  cool_cycle_slots_[zone] = config.cool_cycle_slots;
  steam_slots_[zone] = config.steam_slots;
  // Control may not run for another second, but an output must obey at once.
  demand_pct_[zone] = std::clamp(demand_pct_[zone], config.min_pct, config.max_pct);
  if (config.min_pct == 0) cool_slots_[zone] = 0;
}

void OutputStages::reset(int zone) {
  demand_pct_[zone] = out_of_turn_[zone] = heat_slots_[zone] = cool_slots_[zone] = 0;
  forced_[zone] = Forced::no;
  turn_share_[zone] = 1;
  forget_pulses(zone);
  restart_cycles(zone);
}

void OutputStages::restart_cycles(int zone) {
  heat_pulses_.reset(zone);
  cool_pulses_.reset(zone);
}

ZONETWIN_WIDE_LOOPS void OutputStages::cool(int count, Outputs& outputs) {
  const auto cooling_pct = [&](int zone) { return std::max(-demand_pct_[zone], 0); };
  const auto steams = [&](int zone) { return (min_pct_[zone] < 0) & (steam_slots_[zone] > 0); };
  for_all_zones(count, [&](int zone) {
    const int cycle_slots = cool_cycle_slots_[zone];
    cool_slots_[zone] = cool_pulses_.step(zone, (min_pct_[zone] < 0) & !steams(zone),
                                          cooling_pct(zone) * cycle_slots / 100, cycle_slots);
  });
  // Steam comes in pulses of one length; less cooling makes the pauses longer.
  for_zones_where(count, steams, [&](int zone) {
    const int pause_slots = cool_cycle_slots_[zone] * 100 / std::max(cooling_pct(zone), 1);
    cool_slots_[zone] = cool_pulses_.step_by_slots(
        zone, cooling_pct(zone) > 0 ? steam_slots_[zone] : 0, steam_slots_[zone] + pause_slots);
  });
  zone_by_zone(count, [&](int zone) { outputs[cool_terminal_[zone]] |= cool_slots_[zone]; });
}

ZONETWIN_WIDE_LOOPS void OutputStages::step(int count, Outputs& outputs) {
  for_all_zones(count, [&](int zone) {
    const int pct = std::max(output_pct(zone), 0);
    const int cycle_slots = heat_cycle_slots_[zone];
    const int pulse =
        heat_pulses_.step(zone, (out_of_turn_[zone] & spans_turns_[zone]) == 0,
                          pct * cycle_slots / 100, pick(out_of_turn(zone), 0, cycle_slots));
    const int probe = pick<int>((forced_[zone] == Forced::on) & (max_pct_[zone] > 0), all_slots, 0);
    heat_slots_[zone] = pick(forced_[zone] == Forced::no, pulse, probe);
  });
  zone_by_zone(count, [&](int zone) { outputs[heat_terminal_[zone]] |= heat_slots_[zone]; });
  for_zones_where(
      count, [&](int zone) { return uneven_[zone] != 0; },
      [&](int zone) {
        pulse_shares_[zone].step(std::max(output_pct(zone), 0),
                                 std::countr_one<unsigned>(heat_slots_[zone]));
        pulse_share_[zone] = pulse_shares_[zone].value();
      });
  if (any_zone(count, [&](int zone) { return min_pct_[zone] < 0; }) != 0) cool(count, outputs);
}

}  // namespace zonetwin::core
