#include "controller_core/device/current_sequence.hpp"

#include <bitset>

namespace zonetwin::core {
namespace {

constexpr int period_ticks = 4 * ticks_per_second;
constexpr int window_ticks = 2;

using Terminals = std::bitset<supply_transformer + 1>;

// The transformer for which this zone is switched, or `no_terminal`. All zones hang on the
// supply's.
int switched_for(const Zone& zone, bool supply) {
  const CurrentConfig& config = zone.config().current;
  // A limiter is in series with another zone, and would cut the current to be measured.
  if (zone.config().watch.limiter) return no_terminal;
  if (supply) return supply_transformer;
  return config.shared && config.terminal != supply_transformer ? config.terminal : no_terminal;
}

// Whether a new leak could be in this reading.
bool is_suddenly_high(const Zone& zone, double own_a) {
  const CurrentConfig& config = zone.config().current;
  const int tenths = config.tenths(own_a);
  const HeaterCurrent known = zone.current();
  if (!config.watched || (known.measured && tenths <= known.value)) return false;
  if (config.rated > 0) return tenths > config.rated + config.tolerance;
  return known.measured && tenths > known.value + config.leakage;
}

}  // namespace

void CurrentSequence::step(Zones& zones, const Inputs& inputs, bool reads_supply) {
  for (const bool supply : {true, false}) {
    if (supply && !reads_supply) continue;
    // The other groups must not heat while the supply is read.
    const int ticks = ticks_ - (reads_supply && !supply ? period_ticks / 2 : 0);
    if (ticks == 0) open_window(zones, supply);
    if (ticks == window_ticks || ticks == 2 * window_ticks)
      close_window(zones, inputs, supply, ticks != window_ticks);
  }
  ticks_ = (ticks_ + 1) % period_ticks;
}

void CurrentSequence::open_window(Zones& zones, bool supply) {
  Terminals chosen;
  unsigned pulsed_groups = 0;
  const auto power_group = [&](int i) { return 1U << zones[i].config().power_group & ~1U; };
  for (int i = 0; i < zones.count(); ++i) {
    const int terminal = switched_for(zones[i], supply);
    zones.force_heating(i, terminal == no_terminal ? Forced::no : Forced::off);
    Group& group = groups_[terminal];
    if (!group.begun || chosen[terminal] || i <= group.measured ||
        !is_on_transformer(zones[i], terminal) || !may_be_pulsed(zones[i]))
      continue;
    chosen[terminal] = true;
    // Only one zone of a power group heats at a time, so a second waits for the next window.
    const bool waits = (pulsed_groups & power_group(i)) != 0;
    group.measured = waits ? i - 1 : i;
    if (!waits) zones.force_heating(i, Forced::on);
    pulsed_groups |= power_group(i);
  }
  for (int i = 0; i < zones.count(); ++i) {
    if (zones[i].forced() == Forced::no && (pulsed_groups & power_group(i)) != 0)
      zones.force_heating(i, Forced::off);
  }
  for (int terminal = 1; terminal <= supply_transformer; ++terminal) {
    if ((terminal == supply_transformer) != supply) continue;
    if (!chosen[terminal]) groups_[terminal].measured = nobody;
    groups_[terminal].begun = true;
    groups_[terminal].rechecks = false;
  }
}

void CurrentSequence::close_window(Zones& zones, const Inputs& inputs, bool supply,
                                   bool is_recheck) {
  Terminals read;
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    const int terminal = switched_for(zone, supply);
    if (zone.forced() == Forced::no) continue;
    if (is_on_transformer(zone, terminal) && !zone.config().active())
      zones.currents().set_value(i, 0, false);
    if (terminal != no_terminal && !read[terminal]) {
      read[terminal] = true;
      const double current_a = inputs.current[terminal].highest_a;
      is_recheck ? read_recheck(zones, terminal, current_a)
                 : read_window(zones, terminal, current_a);
    }
    zones.force_heating(i, groups_[terminal].rechecks ? Forced::off : Forced::no);
  }
}

void CurrentSequence::read_window(Zones& zones, int terminal, double total_a) {
  Group& group = groups_[terminal];
  if (group.measured == nobody) {
    if (is_same_current(total_a, group.leak_a) && !is_same_current(total_a, 0))
      search_.judge(zones, terminal, total_a);
    return begin_round(zones, terminal, total_a);
  }
  if (group.measured >= zones.count()) return;
  const Zone zone = zones[group.measured];
  if (zone.forced() != Forced::on || zone.heat_slots() != all_slots) return;
  group.total_a = total_a;
  group.rechecks = !is_same_current(group.leak_a, 0) || is_suddenly_high(zone, total_a);
  if (!group.rechecks) search_.note_reading(zones, group.measured, total_a, false);
}

void CurrentSequence::read_recheck(Zones& zones, int terminal, double leak_a) {
  Group& group = groups_[terminal];
  if (!std::exchange(group.rechecks, false) || group.measured >= zones.count()) return;
  if (!is_same_current(leak_a, group.leak_a)) return begin_round(zones, terminal, leak_a);
  const int zone = group.measured;
  const double own_a = std::max(group.total_a - leak_a, 0.0);
  // A short may have ended between the two windows, or another have taken its place.
  const bool fell_silent = is_same_current(own_a, 0) && search_.has_drawn_beside_leak(zone);
  if ((fell_silent && std::exchange(doubted_silence_[zone], 1) == 0) ||
      (is_suddenly_high(zones[zone], own_a) &&
       !is_same_current(std::exchange(doubted_a_[zone], own_a), own_a))) {
    group.measured = zone - 1;
    return;
  }
  doubted_a_[zone] = 0;
  doubted_silence_[zone] = 0;
  search_.note_reading(zones, zone, own_a, !is_same_current(leak_a, 0));
}

void CurrentSequence::begin_round(Zones& zones, int terminal, double leak_a) {
  Group& group = groups_[terminal];
  search_.begin_round(zones, terminal, leak_a,
                      leak_a > group.leak_a && !is_same_current(leak_a, group.leak_a));
  group.leak_a = leak_a;
  group.measured = nobody;
}

}  // namespace zonetwin::core
