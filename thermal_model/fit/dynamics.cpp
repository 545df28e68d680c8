#include "thermal_model/fit/dynamics.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "thermal_model/fit/replay.hpp"

namespace zonetwin::thermal {
namespace {

constexpr double controller_delay_s = 1;  // sampling, filtering and the output's cycle

// Kelvin at each mass per watt into each mass, in the steady state.
Eigen::MatrixXd resistances(const PlantSpec& plant, std::span<const double> at_c) {
  const auto count = static_cast<Eigen::Index>(plant.loads.size());
  Eigen::MatrixXd w_per_k = Eigen::MatrixXd::Zero(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const Body& body = plant.loads[i].body;
    w_per_k(i, i) = body.loss_w_per_k + body.radiation_m2 * radiation_w_per_m2_k(at_c[i], at_c[i]);
  }
  for (const auto& [a, b, link_w_per_k] : plant.couplings) {
    w_per_k(a, a) += link_w_per_k;
    w_per_k(b, b) += link_w_per_k;
    w_per_k(a, b) = w_per_k(b, a) -= link_w_per_k;
  }
  return w_per_k.llt().solve(Eigen::MatrixXd::Identity(count, count));
}

Eigen::VectorXd capacities(const PlantSpec& plant) {
  return Eigen::VectorXd::NullaryExpr(plant.loads.size(), [&](Eigen::Index i) {
    return plant.loads[i].body.mass_j_per_k + plant.loads[i].body.heater_j_per_k;
  });
}

int whole(double value, double low, double high) {
  return static_cast<int>(std::lround(std::clamp(value, low, high)));
}

}  // namespace

std::vector<Response> responses(const PlantSpec& plant, std::span<const double> at_c) {
  const Eigen::MatrixXd k_per_w = resistances(plant, at_c);
  const Eigen::VectorXd j_per_k = capacities(plant);
  std::vector<Response> result;
  for (Eigen::Index i = 0; i < j_per_k.size(); ++i) {
    result.push_back({k_per_w(i, i) * plant.loads[i].heater_w / 100,
                      k_per_w.col(i).cwiseAbs2().dot(j_per_k) / k_per_w(i, i)});
  }
  return result;
}

std::vector<double> process_demands_pct(const PlantSpec& plant, const ProcessInput& input,
                                        std::span<const double> at_c) {
  std::vector<double> demands_pct(plant.loads.size());
  for (const ProcessEffect& effect : input.effects) {
    demands_pct[effect.body] -= 100 * input.max *
                                inflow_w(effect, at_c.data(), plant.ambient_c, input.inlet_c) /
                                plant.loads[effect.body].heater_w;
  }
  return demands_pct;
}

double dominant_time_constant_s(const PlantSpec& plant, std::span<const double> at_c) {
  constexpr int power_iterations = 1000;
  const Eigen::MatrixXd k_per_w = resistances(plant, at_c);
  const Eigen::VectorXd j_per_k = capacities(plant);
  Eigen::VectorXd mode = Eigen::VectorXd::Ones(j_per_k.size());
  for (int i = 0; i < power_iterations; ++i) {
    mode = k_per_w * mode.normalized().cwiseProduct(j_per_k);
  }
  return mode.norm();
}

PidSettings suggest_pid(const LoadSpec& load, const Response& response, double ref_k) {
  const Body& body = load.body;
  const double j_per_k = body.mass_j_per_k + body.heater_j_per_k;
  const double rise_k_per_s = load.heater_w / j_per_k;
  const double heater_lag_s =
      body.heater_j_per_k / body.contact_w_per_k * body.mass_j_per_k / j_per_k;
  // The half rule: the shorter lag goes half to the longer one and half to the delay.
  const double shorter_s = std::min(heater_lag_s, body.sensor_lag_s);
  const double lag_s = std::max(heater_lag_s, body.sensor_lag_s) + shorter_s / 2;
  const double delay_s = body.dead_time_s + shorter_s / 2 + controller_delay_s;
  // Asking for no more speed than the lag allows keeps noise out of the output.
  const double loop_s = delay_s + std::max(delay_s, lag_s);
  const double reset_s = std::min(response.time_constant_s, 4 * loop_s);
  // From the series form to the parallel one.
  const double factor = 1 + lag_s / reset_s;
  const double band_k = rise_k_per_s * loop_s / factor;
  const int xph_pct = whole(std::ceil(band_k / ref_k * 100), 1, 999);
  // A band that was rounded up needs a slower integral, or the loop swings.
  const double widening = std::max(xph_pct * ref_k / 100 / band_k, 1.0);
  return {xph_pct, whole(std::min(response.time_constant_s, reset_s * widening) * factor, 1, 9999),
          whole(lag_s / factor, 0, 9999)};
}

}  // namespace zonetwin::thermal
