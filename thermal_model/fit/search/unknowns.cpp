#include "thermal_model/fit/search/unknowns.hpp"

#include <algorithm>
#include <cmath>

#include "thermal_model/fit/replay.hpp"

namespace zonetwin::thermal {
namespace {

constexpr int roles_per_zone = static_cast<int>(Role::coupling);
constexpr double warm_room_c = 25;
constexpr double fastest_rate = 100;
constexpr double longest_dead_time_s = 600;

int index_of(int zone, Role role) { return zone * roles_per_zone + static_cast<int>(role); }

void centre_on(Unknown& unknown, double centre) {
  if (!unknown.free) return;
  unknown.centre = centre;
  unknown.low = centre - 4 * unknown.spread;
  unknown.high = centre + 4 * unknown.spread;
}

// A log that starts cold starts at the ambient. The warmer it starts, the less it says.
Unknown ambient_unknown(const Recording& recording, std::optional<double> known_c) {
  std::vector<double> first_c;
  first_c.reserve(recording.zones.size());
  for (const ZoneRecord& zone : recording.zones) first_c.push_back(zone.first_c());
  const double coldest_c = *std::min_element(first_c.begin(), first_c.end());
  const double start_c = std::min(median(first_c), coldest_c + 1);
  const double centre = known_c.value_or(std::min(start_c, recording.room_c.value_or(warm_room_c)));
  const double spread = std::clamp(start_c - centre, 1.0, recording.room_c ? 1.0 : 5.0);
  return {Role::ambient, centre, spread, centre - 50, centre + 100, !known_c, 0, 0, centre};
}

}  // namespace

Unknowns::Unknowns(std::span<const Recording> logs, const Known& known) {
  std::vector<Unknown> ambients;
  std::vector<double> ambients_c;
  for (const Recording& log : logs)
    ambients_c.push_back(ambients.emplace_back(ambient_unknown(log, known.ambient_c)).centre);
  guesses_ = first_guess(logs, ambients_c);
  const int zones = logs.front().zone_count();
  const bool rated = !known.heater_w.empty();
  int heaters = 0;
  for (int i = 0; i < zones; ++i) {
    const bool heats = in_any(logs, i, &ZoneRecord::heats);
    add_zone(logs, i, rated ? known.heater_w[i] : assumed_heater_w, !rated && heaters > 0 && heats);
    heaters += heats ? 1 : 0;
    double highest_c = ambients_c.front();
    for (const Recording& log : logs) highest_c = std::max(highest_c, log.zones[i].highest_c());
    radiation_w_per_m2_k_.push_back(radiation_w_per_m2_k(highest_c, ambients_c.front()));
  }
  // Zones that heat up together do not show their couplings, and many could then grow unchecked.
  for (int a = 0; a < zones; ++a) {
    const int last = zones <= most_zones_fully_coupled ? zones - 1 : std::min(a + 1, zones - 1);
    for (int b = a + 1; b <= last; ++b) {
      list.push_back({Role::coupling, 0, zones > 2 ? 1.5 : 3, 0, fastest_rate, b == a + 1, a, b,
                      b == a + 1 ? 0.2 : 0});
    }
  }
  for (int input = 0; input < std::ssize(logs.front().process); ++input) add_process(logs, input);
  list.push_back({Role::supply_sag, 0, 1, 0, 10, zones <= most_zones_fully_coupled && heaters > 1});
  // A logger samples an output that has stood for a while, up to a row and a control period.
  // Shorter lags make up for that in a zone or two, but with more, couplings would be bent to it.
  const double longest_lead_s = logs.front().interval_s() + 1;
  lead_index_ = list.size();
  list.push_back({Role::output_lead, 0, longest_lead_s, 0, longest_lead_s, zones > 2, 0, 0,
                  zones > 2 ? longest_lead_s / 2 : 0});
  for (int i = 0; i < std::ssize(logs); ++i) add_log(logs[i], i, ambients[i]);
}

void Unknowns::add_zone(std::span<const Recording> logs, int zone, double heater_w,
                        bool power_is_free) {
  const ZoneGuess& guess = guesses_[zone];
  const auto add = [&](Role role, double centre, double spread, double low, double high,
                       bool free = true) {
    list.push_back({role, centre, spread, low, high, free, zone, 0, centre});
  };
  const auto add_logarithm = [&](Role role, double centre, double spread, bool free = true) {
    const double log = std::log(centre);
    add(role, log, spread, log - 4 * spread, log + 4 * spread, free);
  };
  const bool heats = in_any(logs, zone, &ZoneRecord::heats);
  const bool cools = in_any(logs, zone, &ZoneRecord::cools);
  add_logarithm(Role::log_power, heater_w, 0.7, power_is_free);
  add_logarithm(Role::log_rise, guess.rise_k_per_s, 1.5);
  add(Role::loss, 0.7, 3, 1e-3, fastest_rate);
  add(Role::radiation, 0, 0.5, 0, fastest_rate);
  add(Role::cooler, cools ? 1 : 0, 10, 0, fastest_rate, cools);
  add_logarithm(Role::log_heater_lag, guess.delay_s / 2, 1.5, heats);
  add_logarithm(Role::log_heater_share, light_share, 1, heats);
  add_logarithm(Role::log_sensor_lag, guess.delay_s / 2, 1.5);
  add(Role::dead_time, 0, guess.delay_s, 0, longest_dead_time_s, heats);
  add(Role::offset, 0, 1, -20, 20);
}

void Unknowns::add_process(std::span<const Recording> logs, int input) {
  double& highest = highest_levels_.emplace_back();
  for (const Recording& log : logs)
    highest = std::max(highest, std::ranges::max(log.process[input]));
  for (int zone = 0; zone < logs.front().zone_count(); ++zone) {
    const bool acts = highest > 0;
    list.push_back({Role::process_loss, 0, 3, 0, fastest_rate, acts, zone, 0, 0, input});
    list.push_back({Role::process_heat, 0, 0.5, 0, 10, acts, zone, 0, 0, input});
    list.push_back(
        {Role::process_flow, 0, 3, 0, fastest_rate, acts && zone > 0, zone, zone - 1, 0, input});
  }
}

void Unknowns::add_log(const Recording& log, int number, const Unknown& ambient) {
  list.push_back(ambient);
  list.back().source = number;
  for (int i = 0; i < log.zone_count(); ++i) {
    const ZoneRecord& zone = log.zones[i];
    const double above_k = zone.first_c() - ambient.centre;
    list.push_back({Role::start_above_ambient, 0, std::max(std::abs(above_k), 0.5), above_k - 100,
                    above_k + 100, true, i, 0, above_k, number});
    // A warm machine was most likely running as it goes on to.
    const double before = above_k > warm_k ? zone.output.front() : 0;
    list.push_back({Role::start_output, 0, 0.5, zone.cools() ? -1.0 : 0.0, 1,
                    zone.heats() || zone.cools() || above_k > warm_k, i, 0, before, number});
  }
  std::vector<double>& levels = first_levels_.emplace_back();
  for (const std::vector<double>& input : log.process) levels.push_back(input.front());
}

void Unknowns::begin_at(const Start& start) {
  for (std::size_t i = 0; i < guesses_.size(); ++i) {
    const auto set = [&](Role role, double value) {
      Unknown& unknown = list[index_of(i, role)];
      if (unknown.free) unknown.value = std::clamp(value, unknown.low, unknown.high);
    };
    const double delay_s = guesses_[i].delay_s;
    // A heavy element is another kind of machine, with priors of its own. Its lag behind the mass
    // is shorter than its own by this factor.
    const double heavier = (1 + start.heater_share) / (1 + light_share);
    centre_on(list[index_of(i, Role::log_heater_lag)],
              std::log(delay_s * std::max(start.heater_delay, 1.0) * heavier / 2));
    centre_on(list[index_of(i, Role::log_heater_share)], std::log(start.heater_share));
    set(Role::log_heater_lag, std::log(delay_s * start.heater_delay * heavier));
    set(Role::log_heater_share, std::log(start.heater_share));
    set(Role::log_sensor_lag, std::log(delay_s * start.sensor_delay));
    set(Role::dead_time, delay_s * (1 - start.heater_delay - start.sensor_delay));
  }
}

std::vector<double> Unknowns::values() const {
  std::vector<double> values;
  values.reserve(list.size());
  for (const Unknown& unknown : list) values.push_back(unknown.value);
  return values;
}

PlantSpec Unknowns::plant(std::span<const double> values, int log) const {
  PlantSpec plant;
  std::vector<double> unit_w_per_k;
  double total_w = 0;
  for (std::size_t i = 0; i < guesses_.size(); ++i) {
    const auto of = [&](Role role) { return values[index_of(i, role)]; };
    const double j_per_k = std::exp(of(Role::log_power) - of(Role::log_rise));
    const double heater_j_per_k = j_per_k / (1 + std::exp(-of(Role::log_heater_share)));
    const double unit = unit_w_per_k.emplace_back(j_per_k / guesses_[i].time_constant_s);
    const Body body{.heater_j_per_k = heater_j_per_k,
                    .contact_w_per_k = heater_j_per_k / std::exp(of(Role::log_heater_lag)),
                    .mass_j_per_k = j_per_k - heater_j_per_k,
                    .loss_w_per_k = of(Role::loss) * unit,
                    .radiation_m2 = of(Role::radiation) * unit / radiation_w_per_m2_k_[i],
                    .cooler_w_per_k = of(Role::cooler) * unit,
                    .sensor_lag_s = std::exp(of(Role::log_sensor_lag)),
                    .dead_time_s = of(Role::dead_time)};
    plant.loads.push_back({.body = body,
                           .heater_w = std::exp(of(Role::log_power)),
                           .sensor = {.offset_k = of(Role::offset)}});
    total_w += plant.loads.back().heater_w;
  }
  for (std::size_t input = 0; input < highest_levels_.size(); ++input)
    plant.process.push_back({.initial = first_levels_[log][input], .max = highest_levels_[input]});
  std::vector<double> reading_c, output;
  for (std::size_t at = guesses_.size() * roles_per_zone; at < list.size(); ++at) {
    const Unknown& unknown = list[at];
    const int zone = unknown.zone;
    const double value = values[at];
    if (unknown.role == Role::coupling && value != 0) {
      plant.couplings.push_back(
          {zone, unknown.other,
           value * std::sqrt(unit_w_per_k[zone] * unit_w_per_k[unknown.other])});
    } else if (unknown.role == Role::process_loss && highest_levels_[unknown.source] > 0) {
      const double level = highest_levels_[unknown.source];
      plant.process[unknown.source].effects.push_back(
          {zone, value * unit_w_per_k[zone] / level,
           values[at + 1] * plant.loads[zone].heater_w / level,
           values[at + 2] * unit_w_per_k[zone] / level,
           list[at + 2].other >= 0 ? std::optional(list[at + 2].other) : std::nullopt});
    } else if (unknown.role == Role::supply_sag) {
      for (LoadSpec& load : plant.loads) load.body.supply_sag_per_w = value / total_w;
    } else if (unknown.role == Role::ambient && unknown.source == log) {
      plant.ambient_c = value;
    } else if (unknown.role == Role::start_above_ambient && unknown.source == log) {
      reading_c.push_back(plant.ambient_c + value + plant.loads[zone].sensor.offset_k);
      output.push_back(values[at + 1]);
    }
  }
  start_at(plant, reading_c, output);
  return plant;
}

}  // namespace zonetwin::thermal
