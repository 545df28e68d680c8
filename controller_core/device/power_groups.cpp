#include "controller_core/device/power_groups.hpp"

namespace zonetwin::core {
namespace {

// The group in which the zone takes turns just now, or 0.
int turn_group(const Zone& zone, const Traits& traits) {
  const bool heats_up =
      zone.heating_up() || (zone.config().duty == Duty::feedback && !closes_loop(zone.law()));
  const bool takes_turns = !zone.tuning() && (traits.power_groups_outlast_heat_up || heats_up);
  return takes_turns ? zone.config().power_group : 0;
}

}  // namespace

void PowerGroups::step(Zones& zones, const Traits& traits) {
  const int count = zones.count();
  std::array<int, std::tuple_size_v<decltype(turns_)>> wanting{};
  PerZone<int> groups;
  for (int zone = 0; zone < count; ++zone) {
    groups[zone] = turn_group(zones[zone], traits);
    Tally& tally = tallies_[zone];
    if (groups[zone] == 0) tally = {};
    if (groups[zone] == 0 || zones[zone].demand_pct() <= 0) continue;
    ++wanting[groups[zone]];
    tally.demand += zones[zone].demand_pct();
    tally.output += zones[zone].output_pct();
  }
  for (int group = 1; group < std::ssize(turns_); ++group) {
    Turn& turn = turns_[group];
    const auto wants = [&](int zone) {
      return zone >= 0 && zone < count && groups[zone] == group && zones[zone].demand_pct() > 0;
    };
    if (--turn.ticks_left > 0 && wants(turn.zone)) continue;
    turn.ticks_left = 0;
    for (int step = 1; wanting[group] > 0 && turn.ticks_left == 0; ++step) {
      const int next = (turn.zone + step) % count;
      if (!wants(next)) continue;
      if (next <= turn.zone) end_round(zones, group);
      turn = {next, turn_ticks};
    }
  }
  for (int zone = 0; zone < count; ++zone) {
    const int group = groups[zone];
    zones.set_out_of_turn(zone, group != 0 && turns_[group].zone != zone);
    if (!tallies_[zone].known) zones.set_turn_share(zone, 1.0 / std::max(wanting[group], 1));
  }
}

void PowerGroups::end_round(Zones& zones, int group) {
  for (int zone = 0; zone < zones.count(); ++zone) {
    Tally& tally = tallies_[zone];
    if (zones[zone].config().power_group != group || tally.output == 0) continue;
    zones.set_turn_share(zone, 1.0 * tally.output / tally.demand);
    tally = {.known = true};
  }
}

}  // namespace zonetwin::core
