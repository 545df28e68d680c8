#include "controller_core/device/heat_up_plan.hpp"

namespace zonetwin::core {
namespace {

// A zone's power falls to nothing between these two leads.
constexpr double free_lead_k = 1;
constexpr double longest_lead_k = 5;

// How long a zone needs from where its heat-up began, less the time that it has had.
double ticks_to_go(const Zone& zone) {
  const ZoneConfig& config = zone.config();
  if (!zone.heating_up()) return config.heat_up_s_per_k * (config.target - zone.actual());
  return config.heat_up_s_per_k * (config.target - zone.heat_up_from()) - zone.heat_up_ticks();
}

}  // namespace

void HeatUpPlan::Trend::step(const Zone& zone) {
  constexpr double noisy_bends = 2.5;
  const Tenths now = zone.actual();
  samples = zone.measured().sensor == SensorState::ok ? std::min(samples + 1, 50) : 0;
  // One jump is no noise.
  const int bend = std::min(std::abs(now - 2 * last[0] + last[1]), 10);
  bends = samples > 2 ? bends + (bend - bends) / 50 : 0;
  last = {now, last[0]};
  if (bends < noisy_bends) {
    projected = zone.projected();
    actual = now;
  } else {
    projected += (zone.projected() - projected) / 40;
    actual += (now - actual) / 10;
  }
}

// A cold zone needs no heat to wait. So holding begins when a zone cools, or at once for one that
// has just been heating and is `far_ahead`.
void HeatUpPlan::hold(Zones& zones, int index, bool held_back, bool far_ahead) {
  constexpr Tenths drop = 20;
  const Zone zone = zones[index];
  Wait& wait = waits_[index];
  wait.warm_ticks = zone.demand_pct() > 0 ? 5 * ticks_per_second : std::max(wait.warm_ticks - 1, 0);
  const Tenths actual = nearest(trends_[index].actual);
  if (!wait.holds) wait.best = zone.heating_up() ? std::max(wait.best, actual) : never_below;
  // It does not win back what it could not hold, as in a mains outage.
  if (!wait.holds) wait.best = std::min(wait.best, actual + 2 * drop);
  if (wait.holds && zone.demand_pct() >= zone.config().output.max_pct &&
      actual < wait.best - 2 * drop)
    --wait.best;
  // It follows a reading that rises without heat, as when a sensor is mended.
  if (wait.holds && wait.warm_ticks == 0) wait.best = std::max(wait.best, actual - 2 * drop);
  wait.holds =
      held_back && (wait.holds || actual <= wait.best - drop || (far_ahead && wait.warm_ticks > 0));
  zones.set_held(index, wait.holds ? wait.best : not_held);
}

void HeatUpPlan::heat_together(Zones& zones) {
  double slowest = never_above;
  Tenths coldest = never_above;
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    trends_[i].step(zone);
    if (!zone.heating_up() && !zone.awaits_heat_up()) continue;
    slowest = std::min(slowest, trends_[i].projected);
    coldest = std::min(coldest, zone.actual());
  }
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    const double room =
        (longest_lead_k - (trends_[i].projected - slowest)) / (longest_lead_k - free_lead_k);
    // It holds until the slowest is so near that the cap leaves it half its power.
    const bool caught_up =
        room >= 1 ||
        (room > 0 && slowest >= 0.1 * waits_[i].best - (longest_lead_k + free_lead_k) / 2);
    hold(zones, i, zone.heating_up() && !caught_up,
         0.1 * (zone.actual() - coldest) > 2 * longest_lead_k);
    const bool capped = zone.heating_up() && !waits_[i].holds;
    zones.set_cap_pct(i, capped ? 100 * std::clamp(room, 0.0, 1.0) : 100);
  }
}

void HeatUpPlan::heat_just_in_time(Zones& zones) {
  double longest = 0;
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    trends_[i].step(zone);
    if (zone.heating_up() || zone.awaits_heat_up()) longest = std::max(longest, ticks_to_go(zone));
  }
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    // A zone without a measured time starts at once, and is measured.
    const bool can_wait =
        zone.heating_up() && zone.config().heat_up_s_per_k > 0 && zone.heat_up_ticks() <= 1;
    const bool waits = can_wait && ticks_to_go(zone) + 1 < longest;
    zones.set_waiting(i, waits);
    hold(zones, i, waits, true);
  }
}

}  // namespace zonetwin::core
