#include "controller_core/device/current_sequence.hpp"

#include <bitset>

namespace zonetwin::core {
namespace {

constexpr int period_ticks = 4 * ticks_per_second;
constexpr int window_ticks = 2;

using Terminals = std::bitset<supply_transformer + 1>;

bool is_leak(const Zone& zone, double current_a) {
  const CurrentConfig& config = zone.config().current;
  return config.tenths(current_a) > config.leakage;
}

}  // namespace

void CurrentSequence::step(Zones& zones, const Inputs& inputs) {
  if (ticks_ == 0) open_window(zones);
  if (ticks_ == window_ticks) {
    Terminals done;
    for (int i = 0; i < zones.count(); ++i) {
      const Zone zone = zones[i];
      const int terminal = zone.config().current.terminal;
      if (zone.forced() == Forced::no) continue;
      zones.force_heating(i, Forced::no);
      Group& group = groups_[terminal];
      const double total_a = inputs.current[terminal].highest_a;
      if (!zone.config().active()) zones.currents().set_value(i, 0, false);
      if (group.measured == i && zone.heat_slots() == all_slots)
        read_zone(zones, i, group, total_a);
      if (group.measured == nobody && !done[terminal]) read_leak(zones, terminal, total_a);
      done[terminal] = true;
    }
  }
  ticks_ = (ticks_ + 1) % period_ticks;
}

void CurrentSequence::open_window(Zones& zones) {
  Terminals chosen;
  for (int i = 0; i < zones.count(); ++i) {
    const CurrentConfig& config = zones[i].config().current;
    // A limiter is in series with a zone of the group, and would cut the current to be measured.
    if (!config.shared || zones[i].config().watch.limiter) continue;
    Group& group = groups_[config.terminal];
    const bool next =
        group.begun && !chosen[config.terminal] && i > group.measured && zones[i].output_pct() > 0;
    zones.force_heating(i, next ? Forced::on : Forced::off);
    if (next) {
      group.measured = i;
      chosen[config.terminal] = true;
    }
  }
  for (std::size_t terminal = 0; terminal < groups_.size(); ++terminal) {
    if (!chosen[terminal]) groups_[terminal].measured = nobody;
    groups_[terminal].begun = true;
  }
}

void CurrentSequence::read_zone(Zones& zones, int i, Group& group, double total_a) {
  const Zone zone = zones[i];
  // Switching a shorted SSR on adds nothing to what leaks already.
  const double added_a = std::max(total_a - group.leak_a, 0.0);
  const bool shorted =
      is_leak(zone, group.leak_a) && is_leak(zone, total_a) && added_a < 0.05 * group.leak_a;
  const bool leak_ended = total_a < 0.95 * group.leak_a;
  const double own_a = shorted || leak_ended ? total_a : added_a;
  zones.currents().set_value(i, zone.config().current.tenths(own_a), true);
  zones.currents().set_leaking(i, shorted);
  group.leak_explained = group.leak_explained || shorted;
}

void CurrentSequence::read_leak(Zones& zones, int terminal, double leak_a) {
  Group& group = groups_[terminal];
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    if (zone.config().current.terminal == terminal && zone.current().leaking)
      group.leak_explained = true;
  }
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    if (zone.config().current.terminal != terminal) continue;
    // A leak that a whole round did not trace to a heating zone must be in one of the others.
    const bool untraced = is_leak(zone, group.leak_a) && !group.leak_explained;
    if (!is_leak(zone, leak_a)) {
      zones.currents().set_leaking(i, false);
    } else if (untraced && zone.output_pct() <= 0 && !zone.config().watch.limiter) {
      zones.currents().set_leaking(i, true);
    }
  }
  group.leak_a = leak_a;
  group.leak_explained = false;
}

}  // namespace zonetwin::core
