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

// A log that starts cold starts at the ambient. The warmer it starts, the less it says.
Unknown ambient_unknown(const Recording& recording, std::optional<double> known_c) {
  std::vector<double> first_c;
  first_c.reserve(recording.zones.size());
  for (const ZoneRecord& zone : recording.zones) first_c.push_back(zone.first_c());
  const double coldest_c = *std::min_element(first_c.begin(), first_c.end());
  const double start_c = std::min(median(first_c), coldest_c + 1);
  const double centre = known_c.value_or(std::min(start_c, warm_room_c));
  const double spread = std::clamp(start_c - centre, 1.0, 5.0);
  return {Role::ambient, centre, spread, centre - 50, centre + 100, !known_c, 0, 0, centre};
}

}  // namespace

Unknowns::Unknowns(const Recording& recording, const Known& known) {
  const Unknown ambient = ambient_unknown(recording, known.ambient_c);
  guesses_ = first_guess(recording, ambient.centre);
  const int zones = recording.zone_count();
  const bool rated = !known.heater_w.empty();
  bool scale_is_set = false;
  for (int i = 0; i < zones; ++i) {
    const ZoneRecord& zone = recording.zones[i];
    add_zone(zone, i, rated ? known.heater_w[i] : assumed_heater_w,
             !rated && scale_is_set && zone.heats(), ambient.centre);
    scale_is_set = scale_is_set || zone.heats();
    radiation_w_per_m2_k_.push_back(radiation_w_per_m2_k(zone.highest_c(), ambient.centre));
  }
  for (int a = 0; a < zones; ++a) {
    const int last = zones <= most_zones_fully_coupled ? zones - 1 : std::min(a + 1, zones - 1);
    for (int b = a + 1; b <= last; ++b) {
      list.push_back(
          {Role::coupling, 0, 3, 0, fastest_rate, b == a + 1, a, b, b == a + 1 ? 0.2 : 0});
    }
  }
  const bool may_sag = zones <= most_zones_fully_coupled &&
                       std::ranges::count_if(recording.zones, &ZoneRecord::heats) > 1;
  list.push_back({Role::supply_sag, 0, 1, 0, 10, may_sag});
  list.push_back(ambient);
}

void Unknowns::add_zone(const ZoneRecord& zone, int number, double heater_w, bool power_is_free,
                        double ambient_c) {
  const ZoneGuess& guess = guesses_[number];
  const auto add = [&](Role role, double centre, double spread, double low, double high,
                       bool free = true) {
    list.push_back({role, centre, spread, low, high, free, number, 0, centre});
  };
  const auto add_log = [&](Role role, double centre, double spread, bool free = true) {
    const double log = std::log(centre);
    add(role, log, spread, log - 4 * spread, log + 4 * spread, free);
  };
  const bool heats = zone.heats();
  add_log(Role::log_power, heater_w, 0.7, power_is_free);
  add_log(Role::log_rise, guess.rise_k_per_s, 1.5);
  add(Role::loss, 0.7, 3, 1e-3, fastest_rate);
  add(Role::radiation, 0, 0.5, 0, fastest_rate);
  add(Role::cooler, zone.cools() ? 1 : 0, 10, 0, fastest_rate, zone.cools());
  add_log(Role::log_heater_lag, guess.delay_s / 2, 1.5, heats);
  add_log(Role::log_heater_share, 0.1, 1, heats);
  add_log(Role::log_sensor_lag, guess.delay_s / 2, 1.5);
  add(Role::dead_time, 0, guess.delay_s, 0, longest_dead_time_s, heats);
  add(Role::offset, 0, 1, -20, 20);
  const double above_k = zone.first_c() - ambient_c;
  add(Role::start_above_ambient, 0, std::max(std::abs(above_k), 0.5), above_k - 100, above_k + 100);
  list.back().value = above_k;
  add(Role::start_output, 0, 0.5, zone.cools() ? -1 : 0, 1, heats || zone.cools());
}

void Unknowns::share_delay(DelayShares shares) {
  for (std::size_t i = 0; i < guesses_.size(); ++i) {
    const auto set = [&](Role role, double value) {
      Unknown& unknown = list[index_of(i, role)];
      if (unknown.free) unknown.value = std::clamp(value, unknown.low, unknown.high);
    };
    const double delay_s = guesses_[i].delay_s;
    set(Role::log_heater_lag, std::log(delay_s * shares.heater));
    set(Role::log_sensor_lag, std::log(delay_s * shares.sensor));
    set(Role::dead_time, delay_s * (1 - shares.heater - shares.sensor));
  }
}

std::vector<double> Unknowns::values() const {
  std::vector<double> values;
  values.reserve(list.size());
  for (const Unknown& unknown : list) values.push_back(unknown.value);
  return values;
}

PlantSpec Unknowns::plant(std::span<const double> values) const {
  PlantSpec plant{.ambient_c = values.back()};
  std::vector<double> unit_w_per_k, reading_c, output;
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
    reading_c.push_back(plant.ambient_c + of(Role::start_above_ambient) + of(Role::offset));
    output.push_back(of(Role::start_output));
  }
  for (std::size_t at = guesses_.size() * roles_per_zone; list[at].role == Role::coupling; ++at) {
    if (values[at] == 0) continue;
    const int a = list[at].zone;
    const int b = list[at].other;
    plant.couplings.push_back({a, b, values[at] * std::sqrt(unit_w_per_k[a] * unit_w_per_k[b])});
  }
  double total_w = 0;
  for (const LoadSpec& load : plant.loads) total_w += load.heater_w;
  for (LoadSpec& load : plant.loads) load.body.supply_sag_per_w = values.end()[-2] / total_w;
  start_at(plant, reading_c, output);
  return plant;
}

}  // namespace zonetwin::thermal
