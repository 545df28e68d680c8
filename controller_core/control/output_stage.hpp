// From what a zone's control law asks for to the pulses at its two terminals.
#pragma once

#include <algorithm>

#include "controller_core/control/pulse.hpp"
#include "controller_core/control/pulse_share.hpp"

namespace zonetwin::core {

// Of a zone in a power group.
inline constexpr int turn_ticks = 5 * ticks_per_second;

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
  bool interrupted = false;  // by a measuring sequence
};

// What the measuring sequence of a shared current transformer does with a heating output.
enum class Forced : std::int32_t { no, off, on };

class OutputStages {
 public:
  void configure(int zone, const OutputConfig& config);
  void reset(int zone);
  void restart_cycles(int zone);
  void forget_pulses(int zone) {
    pulse_shares_[zone] = {};
    pulse_share_[zone] = 1;
  }
  void set_out_of_turn(int zone, bool waits) { out_of_turn_[zone] = waits; }
  void set_turn_share(int zone, double share) { turn_share_[zone] = share; }
  void force(int zone, Forced forced) { forced_[zone] = forced; }
  void set_demand_pct(int zone, int pct) { demand_pct_[zone] = pct; }

  // Takes a law's output through the voltage compensation and the limits.
  void ask(int zone, double pct) {
    const int heating =
        std::min(static_cast<int>(pct * voltage_gain_[zone] + 0.5), +max_pct_[zone]);
    const int cooling = std::min(static_cast<int>(0.5 - pct), -min_pct_[zone]);
    demand_pct_[zone] = pick(pct >= 0, heating, -cooling);
  }
  // After that, a cooler that has only a few levels takes the one that the demand has reached.
  bool cools_in_steps(int zone) const {
    return (cooling_steps_[zone] < 100) & (demand_pct_[zone] < 0);
  }
  void take_cooling_step(int zone) {
    const int steps = cooling_steps_[zone];
    demand_pct_[zone] = demand_pct_[zone] * steps / 100 * 100 / steps;
  }

  // One tick of the first `count` zones. It adds their pulses to `outputs`.
  void step(int count, Outputs& outputs);

  int min_pct(int zone) const { return min_pct_[zone]; }
  int max_pct(int zone) const { return max_pct_[zone]; }
  double voltage_share(int zone) const { return voltage_share_[zone]; }
  bool out_of_turn(int zone) const { return out_of_turn_[zone] != 0; }
  Forced forced(int zone) const { return forced_[zone]; }
  int demand_pct(int zone) const { return demand_pct_[zone]; }
  // The demand, but for a power group's turn.
  int output_pct(int zone) const {
    return pick(out_of_turn(zone), std::min(+demand_pct_[zone], 0), demand_pct_[zone]);
  }
  // How much of its demand a power group lets through over a round of turns, and the pulses
  // deliver.
  double share(int zone) const { return turn_share_[zone] * pulse_share_[zone]; }
  // What comes of a law's output, but for the voltage compensation and rounding.
  double delivered(int zone, double pct) const {
    const double cooling = pick<double>(cooling_steps_[zone] < 100, demand_pct_[zone], pct);
    return pick(pct >= 0, pct * share(zone), cooling);
  }
  int heat_slots(int zone) const { return heat_slots_[zone]; }
  int cool_slots(int zone) const { return cool_slots_[zone]; }

 private:
  void cool(int count, Outputs& outputs);

  PerZone<double> voltage_gain_{}, voltage_share_{}, turn_share_{}, pulse_share_{};
  PerZone<int> min_pct_{}, max_pct_{}, cooling_steps_{}, demand_pct_{};
  PerZone<Flag> out_of_turn_{}, spans_turns_{}, uneven_{};
  PerZone<Forced> forced_{};
  PerZone<int> heat_terminal_{}, heat_cycle_slots_{}, heat_slots_{};
  Pulses heat_pulses_;
  PerZone<PulseShare> pulse_shares_;
  PerZone<int> cool_terminal_{}, cool_cycle_slots_{}, steam_slots_{}, cool_slots_{};
  Pulses cool_pulses_;
};

}  // namespace zonetwin::core
