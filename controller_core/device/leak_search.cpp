#include "controller_core/device/leak_search.hpp"

namespace zonetwin::core {
namespace {

// A load that has risen by this much is being heated.
constexpr Tenths warmed = 50;

// An open wire reads as the top of the range, but is no sign of heat.
Tenths rise_of(const Zone& zone, Tenths from) {
  return zone.sensor_broken() && !zone.measured().overflows ? 0 : zone.actual() - from;
}

bool is_leak(const Zone& zone, double current_a) {
  const CurrentConfig& config = zone.config().current;
  return config.tenths(current_a) > config.leakage;
}

// What is left of a leak once a heater's current is taken out. The mains may have changed since
// that was measured, and an unknown one explains all.
double without(double leak_a, double heater_a) {
  return heater_a > 0 && leak_a > 1.4 * heater_a ? leak_a - heater_a : 0;
}

}  // namespace

bool is_on_transformer(const Zone& zone, int terminal) {
  return terminal != no_terminal && zone.config().current.terminal == terminal &&
         !zone.config().watch.limiter;
}

bool may_be_pulsed(const Zone& zone) {
  return zone.config().active() && zone.config().output.max_pct > 0 &&
         (zone.demand_pct() > 0 || closes_loop(zone.law()));
}

void LeakSearch::begin_round(Zones& zones, int terminal, double leak_a, bool leak_has_grown) {
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    if (!is_on_transformer(zone, terminal)) continue;
    Heater& heater = heaters_[i];
    if (heater.terminal != terminal) heater = {terminal};
    heater.answer = Answer::none;
    if (leak_has_grown) {
      heater.cleared = false;
      heater.from = zone.actual();
    }
    if (is_same_current(leak_a, 0)) heater.traced = false;
    if (!is_leak(zone, leak_a)) zones.currents().set_leaking(i, false);
  }
}

void LeakSearch::note_reading(Zones& zones, int zone, double added_a, bool with_leak) {
  Heater& heater = heaters_[zone];
  const bool draws = !is_same_current(added_a, 0);
  heater.answer = draws ? Answer::current : Answer::nothing;
  if (with_leak && !draws) return;
  heater.open = !draws;
  heater.cleared = draws;
  heater.traced = false;
  if (draws) heater.healthy_a = added_a;
  heater.from = zones[zone].actual();
  zones.currents().set_value(zone, zones[zone].config().current.tenths(added_a), true);
  zones.currents().set_leaking(zone, false);
}

LeakSearch::Suspicion LeakSearch::suspicion(const Zone& zone, int index, int terminal) const {
  const Heater& heater = heaters_[index];
  if (!is_on_transformer(zone, terminal) || (heater.cleared && heater.answer != Answer::nothing))
    return Suspicion::none;
  if (heater.answer == Answer::none)
    return heater.traced ? Suspicion::traced_before : Suspicion::untried;
  const Tenths rise = rise_of(zone, heater.from);
  if (untried_one_warms_ && rise <= 0) return Suspicion::open;
  const bool open = (heater.open || heater.cleared) && rise < warmed;
  return heater.traced ? Suspicion::traced : open ? Suspicion::open : Suspicion::silent;
}

// Blames zones of this level until the leak is explained, and gives what is left of it.
double LeakSearch::blame(Zones& zones, int terminal, Suspicion level, double leak_a, double rest_a,
                         PerZone<Flag>& blamed) {
  const auto rise = [&](int i) { return rise_of(zones[i], heaters_[i].from); };
  while (rest_a > 0) {
    int warmest = -1;
    for (int i = 0; i < zones.count(); ++i) {
      if (blamed[i] == 0 && suspicion(zones[i], i, terminal) == level &&
          (warmest < 0 || rise(i) > rise(warmest)))
        warmest = i;
    }
    if (warmest < 0) break;
    const Zone zone = zones[warmest];
    const CurrentConfig& config = zone.config().current;
    const Heater& heater = heaters_[warmest];
    const double before_a = std::exchange(
        rest_a, without(rest_a, heater.healthy_a > 0 ? heater.healthy_a
                                                     : config.rated / config.tenths_per_a));
    blamed[warmest] = 1;
    // A leak that is too small to report shows as a heater that draws nothing.
    const int tenths = is_leak(zone, leak_a) ? config.tenths(before_a - rest_a) : 0;
    if (heater.answer == Answer::nothing) zones.currents().set_value(warmest, tenths, true);
  }
  return rest_a;
}

void LeakSearch::judge(Zones& zones, int terminal, double leak_a) {
  int warmest_untried = -1;
  Tenths its_rise = warmed - 1;
  for (int i = 0; i < zones.count(); ++i) {
    const Tenths rise = rise_of(zones[i], heaters_[i].from);
    if (suspicion(zones[i], i, terminal) != Suspicion::untried || rise <= its_rise) continue;
    warmest_untried = i;
    its_rise = rise;
  }
  untried_one_warms_ = warmest_untried >= 0;
  double rest_a = leak_a;
  PerZone<Flag> blamed{};
  for (const Suspicion level : {Suspicion::traced, Suspicion::silent, Suspicion::traced_before})
    rest_a = blame(zones, terminal, level, leak_a, rest_a, blamed);
  const bool is_unexplained = rest_a == leak_a;
  bool has_untried = false;
  bool is_incomplete = false;
  bool awaits_delay = false;
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    const CurrentConfig& config = zone.config().current;
    // The supply also carries the leaks that other transformers have found, or suspect.
    if (terminal == supply_transformer && config.terminal != terminal && zone.current().leaking) {
      has_untried |= zone.current().value == 0;
      if (zone.current().value > 0)
        rest_a = without(rest_a, zone.current().value / config.tenths_per_a);
    }
    // One short may have taken the place of another, so an earlier round then clears no zone.
    if (is_unexplained && is_on_transformer(zone, terminal) && heaters_[i].answer == Answer::none)
      heaters_[i].cleared = false;
    const bool untried = suspicion(zone, i, terminal) == Suspicion::untried;
    has_untried |= untried;
    is_incomplete |= untried && may_be_pulsed(zone);
    awaits_delay |= untried && zone.config().active() && zone.is_in_switch_on_delay();
  }
  if (!has_untried) rest_a = blame(zones, terminal, Suspicion::open, leak_a, rest_a, blamed);

  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    if (!is_on_transformer(zone, terminal)) continue;
    Heater& heater = heaters_[i];
    // Zones that may not be switched on cannot be told apart, so they all report the rest.
    // While some can soon be tried, only one that has warmed does.
    const bool is_due = !is_incomplete && (!awaits_delay || i == warmest_untried);
    const bool suspected = suspicion(zone, i, terminal) == Suspicion::untried &&
                           is_leak(zone, rest_a) && (is_due || zone.current().leaking);
    heater.traced = blamed[i] != 0;
    zones.currents().set_leaking(i, (heater.traced && is_leak(zone, leak_a)) || suspected);
    if (heater.answer != Answer::nothing) continue;
    heater.open = !heater.traced;
    if (heater.open) zones.currents().set_value(i, 0, true);
  }
}

}  // namespace zonetwin::core
