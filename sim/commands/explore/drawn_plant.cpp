#include "sim/commands/explore/drawn_plant.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/commands/explore/moves.hpp"

namespace zonetwin::sim {
namespace {

using thermal::Random;

// A kind of load. The loads of one plant differ around it.
struct LoadKind {
  double rise_k_per_s;
  double heater_w;
  double loss_w_per_k;
  double sensor_lag_s;
  double heater_lag_s;
  double dead_time_s;
  double noise_k;
};

LoadKind draw_kind(Random& random) {
  const double rise = pick(std::array{0.05, 0.2, 0.4, 0.8, 1.0, 1.5, 2.0, 3.0, 6.0, 10.0}, random);
  const double heater_w = 50.0 * random.between(6, 50);
  // A fast load with long lags could not be controlled.
  const double longest_s = std::min(30.0, 8 / rise);
  const auto lag_s = [&] { return longest_s * random.between(2, 10) / 10; };
  return {rise,
          heater_w,
          heater_w * random.between(5, 25) / 100 / 180,
          lag_s(),
          lag_s(),
          random.chance(0.4) ? 2 * lag_s() : 0,
          random.chance(0.4) ? random.between(1, 10) / 20.0 : 0};
}

Json draw_load(const LoadKind& kind, Random& random) {
  const auto rounded = [](double value) { return core::nearest(value * 1000) / 1000.0; };
  const double capacity = kind.heater_w / kind.rise_k_per_s * pick(std::array{1, 1, 2, 3}, random);
  return {{"heater_w", kind.heater_w},
          {"rated_v", 230},
          {"heater_j_per_k", rounded(0.1 * capacity)},
          {"contact_w_per_k", rounded(0.09 * capacity / kind.heater_lag_s)},
          {"mass_j_per_k", rounded(0.9 * capacity)},
          {"loss_w_per_k", rounded(kind.loss_w_per_k)},
          {"cooler_w_per_k", rounded(4 * kind.loss_w_per_k)},
          {"radiation_m2", 0},
          {"supply_sag_per_w", 0},
          {"sensor_lag_s", rounded(kind.sensor_lag_s)},
          {"dead_time_s", rounded(kind.dead_time_s)},
          {"sensor_noise_k", kind.noise_k}};
}

// Whether a load has the usual transformers of a modular device: its own and the supply's.
bool has_usual_transformers(const LoadWiring& wires) {
  return wires.transformers.size() == 2 &&
         wires.transformers.back().index == core::supply_transformer;
}

}  // namespace

Rail with_drawn_plant(const Rail& rail, Random& random) {
  const LoadKind kind = draw_kind(random);
  const int sharing = random.chance(0.4) ? random.between(2, 8) : 0;
  return changed_rail(rail, [&](Json& source) {
    Json& plant = source["plant"];
    plant["mains"]["voltage_v"] = random.between(222, 238);
    plant["coupling_w_per_k"] = pick(std::array{0.0, 0.125, 1.0}, random) * kind.loss_w_per_k;
    plant.erase("couplings");
    Json& loads = plant["loads"];
    for (int load = 0; load < std::ssize(rail.wiring); ++load) {
      // A later entry wins, so each goes to the end.
      const std::string key = std::to_string(load + 1);
      Json entry = loads.contains(key) ? loads[key] : Json::object();
      if (loads.contains(key)) loads.erase(key);
      entry.update(draw_load(kind, random));
      const LoadWiring& wires = rail.wiring[load];
      if (load < sharing && has_usual_transformers(wires) &&
          wires.transformers.front() == Terminal{0, load + 1})
        entry["transformer"] = {101, core::supply_transformer_address};
      loads[key] = std::move(entry);
    }
  });
}

}  // namespace zonetwin::sim
