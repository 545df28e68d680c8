#include "thermal_model/network/network.hpp"

#include <Eigen/Core>
#include <cmath>

#include "tests/support/catch.hpp"
#include "thermal_model/plant.hpp"

using namespace zonetwin::thermal;

namespace {

PlantSpec chain(const Preset& preset, int loads, double coupling_w_per_k) {
  PlantSpec spec;
  for (int i = 0; i < loads; ++i) {
    spec.loads.push_back({.body = preset.body, .heater_w = preset.heater_w, .phase = i % 3});
    if (i > 0) spec.couplings.push_back({i - 1, i, coupling_w_per_k});
  }
  return spec;
}

// The whole network as one linear system, stepped exactly through each 10 ms slot. The state is
// each load's heater, mass and sensor above ambient, and its power.
class ExactNetwork {
 public:
  explicit ExactNetwork(const PlantSpec& spec)
      : state(Eigen::VectorXd::Zero(4 * static_cast<int>(spec.loads.size()))) {
    Eigen::MatrixXd rates = Eigen::MatrixXd::Zero(state.size(), state.size());
    const auto conduct = [&](int to, int from, double per_s) {
      rates(to, to) -= per_s;
      rates(to, from) += per_s;
    };
    for (int at = 0; at < state.size(); at += 4) {
      const Body& body = spec.loads[at / 4].body;
      conduct(at, at + 1, body.contact_w_per_k / body.heater_j_per_k);
      conduct(at + 1, at, body.contact_w_per_k / body.mass_j_per_k);
      conduct(at + 2, at + 1, 1 / body.sensor_lag_s);
      rates(at + 1, at + 1) -= body.loss_w_per_k / body.mass_j_per_k;
      rates(at, at + 3) = 1 / body.heater_j_per_k;
      for (int node = 0; node < 3; ++node) state(at + node) = body.initial_c - spec.ambient_c;
    }
    for (const auto& [a, b, w_per_k] : spec.couplings) {
      conduct(4 * a + 1, 4 * b + 1, w_per_k / spec.loads[a].body.mass_j_per_k);
      conduct(4 * b + 1, 4 * a + 1, w_per_k / spec.loads[b].body.mass_j_per_k);
    }
    slot_ = Eigen::MatrixXd::Identity(state.size(), state.size()) + rates * std::ldexp(0.01, -20);
    for (int i = 0; i < 20; ++i) slot_ = slot_.lazyProduct(slot_).eval();
  }

  void step_slot() { state = slot_.lazyProduct(state).eval(); }

  Eigen::VectorXd state;

 private:
  Eigen::MatrixXd slot_;
};

}  // namespace

TEST_CASE("The plant stays within 0.05 K of the exact solution of its network") {
  const Preset& preset = presets[GENERATE(0, 1)];
  const double coupling_w_per_k = preset.coupling_w_per_k * GENERATE(1, 400, 1e6);
  PlantSpec spec = chain(preset, 3, coupling_w_per_k);
  spec.couplings.push_back({0, 2, coupling_w_per_k / 2});
  spec.loads[1].body.initial_c = 220;
  spec.loads[2].body.mass_j_per_k /= 2;
  Plant plant(spec, 1);
  ExactNetwork exact(spec);

  double worst_k = 0;
  for (int tick = 0; tick < 1500; ++tick) {
    const std::vector<Slots> heat{all_slots, 0, static_cast<Slots>(tick % 10 == 0 ? 0b111 : 0)};
    plant.step(heat, std::vector<Slots>(3));
    for (int slot = 0; slot < slots_per_tick; ++slot) {
      for (int i = 0; i < 3; ++i) exact.state(4 * i + 3) = (heat[i] >> slot & 1) * preset.heater_w;
      exact.step_slot();
    }
    for (int i = 0; i < 3; ++i) {
      worst_k = std::max(worst_k, std::abs(plant.temperature_c(i) - 20 - exact.state(4 * i + 1)));
      if (tick < 300) continue;  // a near-rigid coupling levels 200 K within one sub-step
      worst_k =
          std::max(worst_k, std::abs(plant.network().sensor_c()[i] - 20 - exact.state(4 * i + 2)));
    }
  }
  CAPTURE(preset.name, coupling_w_per_k);
  CHECK(worst_k < 0.05);
}

TEST_CASE("The energy balance closes within 0.1 %") {
  const Preset& preset = presets[GENERATE(0, 1)];
  PlantSpec spec = chain(preset, 3, preset.coupling_w_per_k);
  spec.loads[0].body.radiation_m2 = 0.01;
  spec.loads[2].body.dead_time_s = 2.55;
  Plant plant(spec, 1);
  const Body& body = preset.body;
  const auto leaving_w = [&] {
    double sum_w =
        body.cooler_w_per_k * 0.2 * (plant.temperature_c(1) - 20) +
        5.670374e-8 * 0.01 * (std::pow(plant.temperature_c(0) + 273.15, 4) - std::pow(293.15, 4));
    for (int i = 0; i < 3; ++i) sum_w += body.loss_w_per_k * (plant.temperature_c(i) - 20);
    return sum_w;
  };
  double accounted_j = 0;
  for (int tick = 0; tick < 12000; ++tick) {
    accounted_j += leaving_w() * tick_s / 2;
    plant.step(std::vector<Slots>(3, tick < 10000 ? 0b11111 : 0), std::vector<Slots>{0, 0b11, 0});
    accounted_j += leaving_w() * tick_s / 2;
  }
  for (int i = 0; i < 3; ++i) {
    CHECK(plant.energy_j(i) == Approx(preset.heater_w / 2 * 1000));
    accounted_j += body.mass_j_per_k * (plant.temperature_c(i) - 20) +
                   body.heater_j_per_k * (plant.network().heater_c()[i] - 20);
  }
  CHECK(accounted_j == Approx(3 * preset.heater_w / 2 * 1000).epsilon(0.001));
}

TEST_CASE("Without power, no positive values take a network outside its starting temperatures") {
  Random random(7);
  const auto any = [&] { return std::pow(10, random.uniform() * 15 - 6); };
  for (int round = 0; round < 200; ++round) {
    std::vector<Body> bodies;
    std::vector<Coupling> couplings;
    for (int i = 0; i < 4; ++i) {
      bodies.push_back({any(), any(), any(), any(), any() / 1e5, any(), any(), 0, 20.0 + 100 * i});
      for (int j = 0; j < i; ++j) couplings.push_back({j, i, any()});
    }
    Network network(bodies, couplings, 20, tick_s);
    for (int tick = 0; tick < 200; ++tick) {
      network.step(std::vector<double>(4), std::vector<double>(4, tick % 2));
    }
    CAPTURE(round);
    for (const double mass_c : network.mass_c()) CHECK((mass_c > 19.5 && mass_c < 320.5));
  }
}

TEST_CASE("Heater power is U squared over R, on the load's own phase") {
  Plant plant(chain(presets[0], 3, 0), 1);
  Mains mains;
  mains.phases[1].sag_factor = 0.5;
  mains.phases[2].outage = true;
  plant.set_mains(mains);
  plant.step(std::vector<Slots>{0b1, all_slots, all_slots}, std::vector<Slots>(3));
  CHECK(plant.power_w(0) == Approx(40));
  CHECK(plant.power_w(1) == Approx(100));
  CHECK(plant.power_w(2) == 0);
  CHECK(plant.peak_power_w() == Approx(500));
}

TEST_CASE("The energy balance closes with a fan, shear and melt") {
  PlantSpec spec = chain(presets[0], 3, 0.5);
  spec.process = {{.name = "screw",
                   .initial = 2,
                   .max = 2,
                   .inlet_c = 80,
                   .effects = {{0, 0.3, 0, 1.5}, {1, 0, 40, 1.5, 0}, {2, 0, 0, 1.5, 1}}}};
  Plant plant(spec, 1);
  const Body& body = presets[0].body;
  double balance_j = 0;
  const auto outflow_w = [&] {
    double watts =
        2 * (0.3 * (plant.temperature_c(0) - 20) - 40 + 1.5 * (plant.temperature_c(2) - 80));
    for (int i = 0; i < 3; ++i) watts += body.loss_w_per_k * (plant.temperature_c(i) - 20);
    return watts;
  };
  for (int tick = 0; tick < 6000; ++tick) {
    const double before_w = outflow_w();
    plant.step(std::vector<Slots>{all_slots, 0, 0b111}, std::vector<Slots>(3));
    balance_j -= (before_w + outflow_w()) / 2 * tick_s;
  }
  double supplied_j = 0;
  for (int i = 0; i < 3; ++i) {
    supplied_j += plant.energy_j(i);
    balance_j -= body.mass_j_per_k * (plant.temperature_c(i) - 20) +
                 body.heater_j_per_k * (plant.network().heater_c()[i] - 20);
  }
  CHECK(-balance_j == Approx(supplied_j).epsilon(1e-4));
}
