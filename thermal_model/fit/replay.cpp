#include "thermal_model/fit/replay.hpp"

#include <algorithm>
#include <cmath>

#include "thermal_model/equipment/slots.hpp"

namespace zonetwin::thermal {
namespace {

// How far above the fitted ambient, and how far apart, the zones of a machine at rest may be.
constexpr double rest_above_k = 8;
constexpr double rest_spread_k = 4;

double rmse_k(std::span<const double> simulated_c, std::span<const double> measured_c) {
  double sum = 0;
  double count = 0;
  for (std::size_t row = 0; row < measured_c.size(); ++row) {
    if (std::isnan(measured_c[row])) continue;
    sum += std::pow(simulated_c[row] - measured_c[row], 2);
    ++count;
  }
  return std::sqrt(sum / count);
}

}  // namespace

Network network_of(const PlantSpec& plant, double step_s, Substeps substeps) {
  std::vector<Body> bodies;
  bodies.reserve(plant.loads.size());
  for (const LoadSpec& load : plant.loads) bodies.push_back(load.body);
  return {bodies, plant.couplings, plant.ambient_c, step_s, plant.process, substeps};
}

Replay replay(const PlantSpec& plant, const Recording& recording) {
  const int zones = recording.zone_count();
  Network network = network_of(plant, tick_s);
  OutputSteps outputs(recording, tick_s, recording.output_lead_s);
  const std::span<const double> now_c = network.sensor_c();
  std::vector<double> before_c(now_c.begin(), now_c.end());
  std::vector<double> heater_w(zones);
  Replay result{std::vector<std::vector<double>>(zones), {}};
  std::size_t ticks = 0;
  for (const double time_s : recording.time_s) {
    for (; ticks * tick_s < time_s; ++ticks) {
      outputs.next();
      for (int i = 0; i < zones; ++i) heater_w[i] = outputs.heating()[i] * plant.loads[i].heater_w;
      std::copy(now_c.begin(), now_c.end(), before_c.begin());
      for (int i = 0; i < std::ssize(plant.process); ++i) network.set_level(i, outputs.levels()[i]);
      network.step(heater_w, outputs.cooling());
    }
    const double back = ticks - time_s / tick_s;
    for (int i = 0; i < zones; ++i) {
      result.temperature_c[i].push_back(std::lerp(now_c[i], before_c[i], back) +
                                        plant.loads[i].sensor.offset_k);
    }
  }
  for (int i = 0; i < zones; ++i) {
    result.rmse_k.push_back(rmse_k(result.temperature_c[i], recording.zones[i].temperature_c));
  }
  return result;
}

void start_at(PlantSpec& plant, std::span<const double> reading_c, std::span<const double> output) {
  std::vector<double> at_c(reading_c.begin(), reading_c.end());
  for (std::size_t i = 0; i < at_c.size(); ++i) at_c[i] -= plant.loads[i].sensor.offset_k;
  std::vector<double> gained_w(plant.loads.size());
  for (const ProcessInput& input : plant.process) {
    for (const ProcessEffect& effect : input.effects)
      gained_w[effect.body] +=
          input.initial * inflow_w(effect, at_c.data(), plant.ambient_c, input.inlet_c);
  }
  for (const Coupling& coupling : plant.couplings) {
    const double flow_w = coupling.w_per_k * (at_c[coupling.a] - at_c[coupling.b]);
    gained_w[coupling.a] -= flow_w;
    gained_w[coupling.b] += flow_w;
  }
  for (std::size_t i = 0; i < plant.loads.size(); ++i) {
    Body& body = plant.loads[i].body;
    body.initial_w = std::max(output[i], 0.0) * plant.loads[i].heater_w;
    const double loss_w_per_k = body.loss_w_per_k +
                                std::max(-output[i], 0.0) * body.cooler_w_per_k +
                                body.radiation_m2 * radiation_w_per_m2_k(at_c[i], plant.ambient_c);
    body.initial_rise_k_per_s =
        (body.initial_w + gained_w[i] - loss_w_per_k * (at_c[i] - plant.ambient_c)) /
        (body.heater_j_per_k + body.mass_j_per_k);
    body.initial_c = at_c[i] + body.sensor_lag_s * body.initial_rise_k_per_s;
  }
}

PlantSpec started_for(PlantSpec plant, const Recording& recording,
                      std::optional<double> ambient_c) {
  std::vector<double> reading_c, output, sensor_c;
  double mean_c = 0;
  for (int i = 0; i < recording.zone_count(); ++i) {
    reading_c.push_back(recording.zones[i].first_c());
    output.push_back(recording.zones[i].output.front());
    sensor_c.push_back(reading_c.back() - plant.loads[i].sensor.offset_k);
    mean_c += sensor_c.back() / recording.zone_count();
  }
  const auto [low_c, high_c] = std::minmax_element(sensor_c.begin(), sensor_c.end());
  const bool at_rest = mean_c < ambient_c.value_or(plant.ambient_c) + rest_above_k &&
                       *high_c - *low_c < rest_spread_k;
  if (at_rest) std::fill(output.begin(), output.end(), 0);
  plant.ambient_c = ambient_c.value_or(at_rest ? mean_c : plant.ambient_c);
  for (std::size_t i = 0; i < plant.process.size(); ++i) {
    plant.process[i].initial = recording.process[i].front();
    plant.process[i].max = std::max(plant.process[i].max, std::ranges::max(recording.process[i]));
  }
  start_at(plant, reading_c, output);
  return plant;
}

double radiation_w_per_m2_k(double temperature_c, double ambient_c) {
  const double body_k = temperature_c + zero_c_in_k;
  const double ambient_k = ambient_c + zero_c_in_k;
  return stefan_boltzmann * (body_k + ambient_k) * (body_k * body_k + ambient_k * ambient_k);
}

}  // namespace zonetwin::thermal
