#include "thermal_model/presets.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::thermal {
namespace {

template <int index>
Machine of_like_loads(int loads) {
  const Preset& preset = presets[index];
  return {std::vector<LoadSpec>(loads, {preset.body, preset.heater_w}),
          std::vector<ZoneAdvice>(loads), preset.coupling_w_per_k};
}

// From 0 to 1. No two are alike, and neighbours are far apart.
double variety(int index) { return std::fmod(0.2 + 0.618 * index, 1); }

// The last quarter of the loads is the manifold, whose zones share the nozzles.
Machine mould(int loads) {
  const int nozzles = loads - (loads + 2) / 4;
  const int manifolds = loads - nozzles;
  Machine machine;
  ProcessInput shots{
      .name = "shots", .max = 2, .inlet_c = 200, .period_ticks = 120, .on_ticks = 20};
  std::vector<double> drawn_w_per_k(loads);
  for (int i = 0; i < nozzles; ++i) {
    const double size = 0.7 + 0.9 * variety(i);
    machine.loads.push_back({{.heater_j_per_k = 10 * size,
                              .contact_w_per_k = 4 * size,
                              .mass_j_per_k = 80 * size,
                              .loss_w_per_k = 0.25 + 0.25 * size,
                              .sensor_lag_s = 1 + size},
                             std::round(10 + 12 * size) * 10});
    machine.advice.push_back({.setpoint_c = 225.0 + i * 3 % 16, .reset_s = 40, .rate_s = 2});
    shots.effects.push_back({.body = i, .heat_w = 45 * size, .flow_w_per_k = size});
    if (manifolds == 0) continue;
    const int feeder = nozzles + i * manifolds / nozzles;
    machine.couplings.push_back({i, feeder, 0.15});
    shots.effects.back().flow_from = feeder;
    drawn_w_per_k[feeder] += shots.effects.back().flow_w_per_k;
  }
  for (int i = nozzles; i < loads; ++i) {
    const double size = 0.85 + 0.3 * variety(i);
    machine.loads.push_back({{.heater_j_per_k = 150,
                              .contact_w_per_k = 20,
                              .mass_j_per_k = 4000 * size,
                              .loss_w_per_k = 1.8 * size,
                              .sensor_lag_s = 8},
                             1600});
    machine.advice.push_back({.setpoint_c = 220.0 - 2 * ((i - nozzles) % 4)});
    shots.effects.push_back({.body = i, .flow_w_per_k = drawn_w_per_k[i]});
    if (i > nozzles) machine.couplings.push_back({i - 1, i, 2});
  }
  machine.process = {shots};
  return machine;
}

// A feed zone, the barrel, and from four loads on an adapter and a die.
Machine extrusion_line(int loads) {
  const int on_screw = loads < 4 ? loads : loads - 2;
  Machine machine{.neighbours_w_per_k = 3};
  ProcessInput screw{.name = "screw", .max = 100};
  for (int i = 0; i < on_screw; ++i) {
    const double size = 0.9 + 0.25 * variety(i);
    const bool feeds = i == 0 && loads > 1;
    const double along = loads == 1 ? 0.5 : static_cast<double>(i) / on_screw;
    machine.loads.push_back({{.heater_j_per_k = 900 * size,
                              .contact_w_per_k = 25 * size,
                              .mass_j_per_k = 12000 * size,
                              .loss_w_per_k = (feeds ? 4.5 : 3) * size,
                              .cooler_w_per_k = feeds ? 0 : 15 * size,
                              .sensor_lag_s = 15},
                             feeds ? 3500.0 : 2500.0});
    machine.advice.push_back({std::round(feeds ? 160 : 175 + 35 * along), !feeds, 300, 40});
    const double shear_w = feeds ? 2 : 9 + 32 * along * (1 - along);
    screw.effects.push_back({.body = i, .heat_w = shear_w});
  }
  if (loads > on_screw) {
    machine.loads.push_back({{250, 10, 3000, 1.2, 0, 0, 10}, 800});
    machine.loads.push_back({{600, 20, 9000, 3.5, 0, 0, 12}, 2000});
    machine.advice.insert(machine.advice.end(), {{210, false, 300, 30}, {215, false, 300, 30}});
    screw.effects.insert(screw.effects.end(),
                         {{.body = loads - 2, .heat_w = 1}, {.body = loads - 1, .heat_w = 2}});
  }
  for (ProcessEffect& effect : screw.effects) {
    effect.flow_w_per_k = 0.1;
    if (effect.body > 0) effect.flow_from = effect.body - 1;
  }
  machine.process = {screw};
  return machine;
}

}  // namespace

std::span<const MachinePreset> machine_presets() {
  static constexpr std::array<MachinePreset, 4> all{{{presets[0].name, of_like_loads<0>},
                                                     {presets[1].name, of_like_loads<1>},
                                                     {"mould", mould},
                                                     {"extrusion-line", extrusion_line}}};
  return all;
}

}  // namespace zonetwin::thermal
