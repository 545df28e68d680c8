// A known machine to take logs from. It is integrated here by Euler's method, so the fit is not
// checked against the network that it uses itself.
#pragma once

#include <cmath>
#include <functional>

#include "thermal_model/fit/recording.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

// Unlike zones around the extruder preset.
inline PlantSpec known_extruder(int zones) {
  const Preset& preset = presets[1];
  Random random(7);
  const auto vary = [&](double value) { return value * (0.75 + 0.5 * random.uniform()); };
  PlantSpec plant{.ambient_c = 23};
  for (int i = 0; i < zones; ++i) {
    LoadSpec load{.body = preset.body, .heater_w = vary(preset.heater_w)};
    load.body.mass_j_per_k = vary(load.body.mass_j_per_k);
    load.body.loss_w_per_k = vary(load.body.loss_w_per_k);
    plant.loads.push_back(load);
    if (i > 0) plant.couplings.push_back({i - 1, i, vary(preset.coupling_w_per_k)});
  }
  return plant;
}

// The output of a zone at a time and reading.
using Driver = std::function<double(int zone, double time_s, double reading_c)>;

// A new level every 10 min, at other moments in each zone.
inline double random_steps(int zone, double time_s, double /*reading_c*/) {
  return 0.6 * Random(zone, static_cast<int>(time_s / 600 + zone * 0.37)).uniform();
}

// Two hours from `from_s` on, about every 15 s, with 0.2 K of noise. It knows no dead time.
inline Recording log_of(const PlantSpec& plant, const Driver& driver, double from_s = 0) {
  const int zones = static_cast<int>(plant.loads.size());
  std::vector<double> heater_k(zones), mass_k(zones), sensor_k(zones), output(zones);
  Recording log{{}, std::vector<ZoneRecord>(zones)};
  Random random(1);
  double first_s = 0;
  for (int time_s = 0, next_s = 0; time_s < from_s + 7200; ++time_s) {
    if (time_s == next_s) {
      next_s += random.between(12, 18);
      if (log.time_s.empty()) first_s = time_s;
      if (time_s >= from_s) log.time_s.push_back(time_s - first_s);
      for (int i = 0; i < zones; ++i) {
        const double reading_c = plant.ambient_c + sensor_k[i] + 0.2 * random.normal();
        output[i] = driver(i, time_s, reading_c);
        if (time_s < from_s) continue;
        log.zones[i].output.push_back(output[i]);
        log.zones[i].temperature_c.push_back(reading_c);
      }
    }
    std::vector<double> net_w(zones);
    for (const auto& [a, b, w_per_k] : plant.couplings) {
      net_w[a] -= w_per_k * (mass_k[a] - mass_k[b]);
      net_w[b] += w_per_k * (mass_k[a] - mass_k[b]);
    }
    for (int i = 0; i < zones; ++i) {
      const Body& body = plant.loads[i].body;
      const double contact_w = body.contact_w_per_k * (heater_k[i] - mass_k[i]);
      const double ambient_k = plant.ambient_c + 273.15;
      net_w[i] += contact_w - body.loss_w_per_k * mass_k[i] +
                  std::min(output[i], 0.0) * body.cooler_w_per_k * mass_k[i] -
                  5.67e-8 * body.radiation_m2 *
                      (std::pow(ambient_k + mass_k[i], 4) - std::pow(ambient_k, 4));
      heater_k[i] +=
          (plant.loads[i].heater_w * std::max(output[i], 0.0) - contact_w) / body.heater_j_per_k;
      sensor_k[i] += (mass_k[i] - sensor_k[i]) / body.sensor_lag_s;
      mass_k[i] += net_w[i] / body.mass_j_per_k;
    }
  }
  return log;
}

}  // namespace zonetwin::thermal
