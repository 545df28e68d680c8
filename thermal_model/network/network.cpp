#include "thermal_model/network/network.hpp"

#include <algorithm>
#include <cmath>

#include "thermal_model/network/discretise.hpp"

namespace zonetwin::thermal {
namespace {

// Of a temperature difference, that the flows may level out in one sub-step.
constexpr double stable_share = 0.2;

}  // namespace

Network::Network(std::span<const Body> bodies, std::span<const Coupling> couplings,
                 double ambient_c, double step_s, std::span<const ProcessInput> process,
                 Substeps substeps)
    : couplings_(couplings.begin(), couplings.end()),
      process_(process.begin(), process.end()),
      levels_(process.size()),
      supply_(step_s),
      ambient_c_(ambient_c) {
  for (const Body& body : bodies) {
    if (body.dead_time_s > 0) {
      delays_.emplace_back(mass_c_.size(), DelayLine(body.dead_time_s / step_s, body.initial_w));
    }
    if (body.supply_sag_per_w > 0) {
      supply_.connect(mass_c_.size(), body.supply_sag_per_w, body.initial_w);
    }
    const double contact_w = body.initial_w - body.heater_j_per_k * body.initial_rise_k_per_s;
    heater_c_.push_back(std::max(body.initial_c + contact_w / body.contact_w_per_k, -zero_c_in_k));
    mass_c_.push_back(body.initial_c);
    sensor_c_.push_back(
        std::max(body.initial_c - body.sensor_lag_s * body.initial_rise_k_per_s, -zero_c_in_k));
    cooler_w_per_k_.push_back(body.cooler_w_per_k);
    radiation_m2_.push_back(body.radiation_m2);
    nonlinear_ = nonlinear_ || body.radiation_m2 > 0;
  }
  mass_change_k_ = draw_w_ = flow_w_ = delayed_w_ = PerLoad<double>(bodies.size());
  middle_c_.resize(bodies.size() + 2);

  const PerLoad<double> total = total_conductances();
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const double needed = std::ceil(total[i] * step_s / bodies[i].mass_j_per_k / substeps.share);
    substeps_ = std::max(substeps_, static_cast<int>(std::min<double>(needed, substeps.most)));
  }
  increments_.resize(15 * bodies.size());
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const Increments increments = discretise(bodies[i], step_s / substeps_);
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 5; ++column) {
        increments_[(5 * row + column) * bodies.size() + i] = increments[row][column];
      }
    }
    stable_w_per_k_.push_back(stable_share / increments[1][4]);
  }
  weaken_for_stability();
  // In a chain each sum would wait for the one before it; taking every other link does not.
  std::stable_partition(couplings_.begin(), couplings_.end(),
                        [](const Coupling& coupling) { return coupling.a % 2 == 0; });
  lay_out_as_chain();
}

PerLoad<double> Network::total_conductances() const {
  PerLoad<double> total = cooler_w_per_k_;
  for (const Coupling& coupling : couplings_) {
    total[coupling.a] += coupling.w_per_k;
    total[coupling.b] += coupling.w_per_k;
  }
  for (const ProcessInput& input : process_) {
    for (const ProcessEffect& effect : input.effects)
      total[effect.body] += input.max * (effect.loss_w_per_k + effect.flow_w_per_k);
  }
  return total;
}

void Network::lay_out_as_chain() {
  PerLoad<double> chain_w_per_k(mass_c_.size() + 1);
  for (const Coupling& coupling : couplings_) {
    if (coupling.b != coupling.a + 1 || chain_w_per_k[coupling.b] != 0) return;
    chain_w_per_k[coupling.b] = coupling.w_per_k;
  }
  chain_w_per_k_ = std::move(chain_w_per_k);
  couplings_.clear();
}

void Network::weaken_for_stability() {
  const PerLoad<double> total = total_conductances();
  const auto kept = [&](std::size_t i) {
    return total[i] > stable_w_per_k_[i] ? stable_w_per_k_[i] / total[i] : 1.0;
  };
  for (Coupling& coupling : couplings_) {
    coupling.w_per_k *= std::min(kept(coupling.a), kept(coupling.b));
  }
  for (std::size_t i = 0; i < total.size(); ++i) cooler_w_per_k_[i] *= kept(i);
  for (ProcessInput& input : process_) {
    for (ProcessEffect& effect : input.effects) {
      effect.loss_w_per_k *= kept(effect.body);
      effect.flow_w_per_k *= kept(effect.body);
    }
  }
}

void Network::set_draw_w(int body, double draw_w) {
  draw_w_[body] = draw_w;
  nonlinear_ = nonlinear_ || draw_w > 0;
}

void Network::set_temperatures(int body, double heater_c, double mass_c, double sensor_c) {
  heater_c_[body] = heater_c;
  mass_c_[body] = mass_c;
  sensor_c_[body] = sensor_c;
  mass_change_k_[body] = 0;
}

ZONETWIN_WIDE_LOOPS void Network::gather_flows(std::span<const double> cooler_share) {
  const double ambient_c = ambient_c_;
  const std::size_t count = mass_c_.size();
  const double* mass_c = mass_c_.data();
  const double* mass_change_k = mass_change_k_.data();
  const double* cooler_w_per_k = cooler_w_per_k_.data();
  double* middle_c = middle_c_.data() + 1;
  double* flow_w = flow_w_.data();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) {
    middle_c[i] = mass_c[i] + 0.5 * mass_change_k[i];
    flow_w[i] = cooler_share[i] * cooler_w_per_k[i] * (ambient_c - middle_c[i]);
  }
  if (!chain_w_per_k_.empty()) {
    const double* link_w_per_k = chain_w_per_k_.data();
#pragma omp simd
    for (int i = 0; i < static_cast<int>(count); ++i) {
      const double in_w = link_w_per_k[i] * (middle_c[i - 1] - middle_c[i]);
      const double out_w = link_w_per_k[i + 1] * (middle_c[i] - middle_c[i + 1]);
      // In the order of the list of couplings, so that both ways give the same bits.
      flow_w[i] = (i & 1) == 0 ? flow_w[i] - out_w + in_w : flow_w[i] + in_w - out_w;
    }
  }
  for (const Coupling& coupling : couplings_) {
    const double across_w = coupling.w_per_k * (middle_c[coupling.a] - middle_c[coupling.b]);
    flow_w[coupling.a] -= across_w;
    flow_w[coupling.b] += across_w;
  }
}

ZONETWIN_WIDE_LOOPS void Network::advance_bodies(const double* heater_w) {
  const double ambient_c = ambient_c_;
  const std::size_t count = mass_c_.size();
  const double* increments = increments_.data();
  const double* flow_w = flow_w_.data();
  double* heater_c = heater_c_.data();
  double* mass_c = mass_c_.data();
  double* sensor_c = sensor_c_.data();
  double* mass_change_k = mass_change_k_.data();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) {
    const double* own = increments + i;
    const double heater_k = heater_c[i] - ambient_c;
    const double mass_k = mass_c[i] - ambient_c;
    const double in_w = heater_w[i];
    const double flow = flow_w[i];
    const double into_heater =
        own[0] * heater_k + own[count] * mass_k + own[3 * count] * in_w + own[4 * count] * flow;
    const double into_mass = own[5 * count] * heater_k + own[6 * count] * mass_k +
                             own[8 * count] * in_w + own[9 * count] * flow;
    const double into_sensor = own[10 * count] * heater_k + own[11 * count] * mass_k +
                               own[13 * count] * in_w + own[14 * count] * flow;
    heater_c[i] += into_heater;
    mass_c[i] += into_mass;
    mass_change_k[i] = into_mass;
    sensor_c[i] += into_sensor + own[12 * count] * (sensor_c[i] - ambient_c);
  }
}

void Network::step(std::span<const double> heater_w, std::span<const double> cooler_share) {
  if (!delays_.empty() || !supply_.empty()) {
    std::copy(heater_w.begin(), heater_w.end(), delayed_w_.begin());
    supply_.sag(delayed_w_);
    for (auto& [body, line] : delays_) delayed_w_[body] = line.pass(delayed_w_[body]);
    heater_w = delayed_w_;
  }
  for (int substep = 0; substep < substeps_; ++substep) {
    gather_flows(cooler_share);
    if (nonlinear_) add_nonlinear_flows();
    if (!process_.empty()) add_process_flows();
    advance_bodies(heater_w.data());
  }
}

void Network::add_process_flows() {
  for (std::size_t i = 0; i < process_.size(); ++i) {
    if (levels_[i] == 0) continue;
    for (const ProcessEffect& effect : process_[i].effects)
      flow_w_[effect.body] +=
          levels_[i] * inflow_w(effect, middle_c_.data() + 1, ambient_c_, process_[i].inlet_c);
  }
}

void Network::add_nonlinear_flows() {
  const double ambient_c = ambient_c_;
  const double ambient_k = ambient_c + zero_c_in_k;
  const std::size_t count = mass_c_.size();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) {
    // A start in mid-run may lie below absolute zero, where radiation would feed on itself.
    const double mass_k = std::max(middle_c_[i + 1] + zero_c_in_k, 0.0);
    const double above_k = middle_c_[i + 1] - ambient_c;
    const double radiation_w_per_k = stefan_boltzmann * radiation_m2_[i] * (mass_k + ambient_k) *
                                     (mass_k * mass_k + ambient_k * ambient_k);
    const double limit_w_per_k = 0.5 * stable_w_per_k_[i];
    flow_w_[i] -= std::min(radiation_w_per_k, limit_w_per_k) * above_k +
                  std::min(draw_w_[i], limit_w_per_k * std::max(above_k, 0.0));
  }
}

}  // namespace zonetwin::thermal
