#include "controller_core/device/heat_up_plan.hpp"

namespace zonetwin::core {
namespace {

// A zone's power falls to nothing between these two leads.
constexpr double free_lead_k = 1;
constexpr double longest_lead_k = 5;
constexpr int turn_ticks = 5 * ticks_per_second;

// How long a zone needs from where its heat-up began, less the time that it has had.
double ticks_to_go(const Zone& zone) {
  const ZoneConfig& config = zone.config();
  return config.heat_up_s_per_k * (config.target - zone.heat_up_from()) - zone.heat_up_ticks();
}

}  // namespace

void heat_up_together(Zones& zones) {
  double slowest = never_above;
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    if (zone.heating_up()) slowest = std::min(slowest, zone.projected());
  }
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    const double room =
        (longest_lead_k - (zone.projected() - slowest)) / (longest_lead_k - free_lead_k);
    zones.set_cap_pct(i, zone.heating_up() ? 100 * std::clamp(room, 0.0, 1.0) : 100);
  }
}

void heat_up_just_in_time(Zones& zones) {
  double longest = 0;
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    if (zone.heating_up()) longest = std::max(longest, ticks_to_go(zone));
  }
  for (int i = 0; i < zones.count(); ++i) {
    const Zone zone = zones[i];
    // A zone without a measured time starts at once, and is measured.
    const bool can_wait =
        zone.heating_up() && zone.config().heat_up_s_per_k > 0 && zone.heat_up_ticks() <= 1;
    zones.set_waiting(i, can_wait && ticks_to_go(zone) + 1 < longest);
  }
}

void PowerGroups::step(Zones& zones) {
  const int count = zones.count();
  for (std::size_t group = 1; group < turns_.size(); ++group) {
    Turn& turn = turns_[group];
    const auto wants = [&](int zone) {
      return zone >= 0 && zone < count && zones[zone].demand_pct() > 0 && !zones[zone].tuning() &&
             zones[zone].config().power_group == static_cast<int>(group);
    };
    if (--turn.ticks_left > 0 && wants(turn.zone)) continue;
    turn.ticks_left = 0;
    for (int step = 1; step <= count && turn.ticks_left == 0; ++step) {
      const int next = (turn.zone + step) % count;
      if (wants(next)) turn = {next, turn_ticks};
    }
  }
  for (int zone = 0; zone < count; ++zone) {
    const int group = zones[zone].config().power_group;
    zones.set_out_of_turn(zone, group != 0 && turns_[group].zone != zone && !zones[zone].tuning());
  }
}

}  // namespace zonetwin::core
