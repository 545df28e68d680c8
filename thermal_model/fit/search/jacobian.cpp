#include "thermal_model/fit/search/jacobian.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace zonetwin::thermal {
namespace {

constexpr double nudge = 1e-6;
constexpr double negligible_influence = 3e-4;
constexpr int longest_reach = 16;

// After how many zones of a chain a disturbance has become negligible within the log's duration.
int reach(const PlantSpec& plant, double duration_s) {
  const auto leak_w_per_k = [&](int i) {
    const Body& body = plant.loads[i].body;
    return body.loss_w_per_k + (body.mass_j_per_k + body.heater_j_per_k) / duration_s;
  };
  std::vector<double> decay(plant.loads.size(), -std::log(negligible_influence));
  for (const Coupling& link : plant.couplings) {
    decay[link.a] =
        std::acosh(1 + (leak_w_per_k(link.a) + leak_w_per_k(link.b)) / 4 / link.w_per_k);
  }
  // A flow carries it further, but only one way.
  for (const ProcessInput& input : plant.process) {
    for (const ProcessEffect& effect : input.effects) {
      if (!effect.flow_from || effect.flow_w_per_k == 0) continue;
      double& across = decay[*effect.flow_from];
      across = std::min(across,
                        std::log1p(leak_w_per_k(effect.body) / (effect.flow_w_per_k * input.max)));
    }
  }
  std::size_t longest = 1;
  for (std::size_t from = 0; from < decay.size(); ++from) {
    std::size_t to = from;
    for (double log = 0; to < decay.size() && log > std::log(negligible_influence); ++to) {
      log -= decay[to];
    }
    longest = std::max(longest, to - from);
  }
  return std::min<int>(longest, longest_reach);
}

std::vector<std::vector<int>> plan_runs(const Mismatch& mismatch, const Unknowns& unknowns) {
  const int period = mismatch.zones() <= most_zones_fully_coupled
                         ? mismatch.zones()
                         : 2 * reach(unknowns.plant(), mismatch.duration_s());
  std::map<std::tuple<Role, int, int, int>, std::vector<int>> by_kind;
  for (std::size_t i = 0; i < unknowns.list.size(); ++i) {
    const Unknown& unknown = unknowns.list[i];
    const int span = std::max(unknown.other - unknown.zone, 0);
    if (unknown.free)
      by_kind[{unknown.role, unknown.zone % period, span, unknown.source}].push_back(i);
  }
  std::vector<std::vector<int>> runs;
  runs.reserve(by_kind.size());
  for (auto& entry : by_kind) runs.push_back(std::move(entry.second));
  return runs;
}

}  // namespace

Jacobian::Jacobian(const Mismatch& mismatch, const Unknowns& unknowns,
                   const Eigen::VectorXd& errors, const std::vector<double>& weights)
    : bins_(mismatch.bins()), unknowns_(unknowns.list.size()), causes_(mismatch.zones()) {
  const std::vector<std::vector<int>> runs = plan_runs(mismatch, unknowns);
  slopes_.resize(errors.size(), runs.size());
  for (std::size_t run = 0; run < runs.size(); ++run) {
    std::vector<double> values = unknowns.values();
    for (const int i : runs[run]) values[i] += nudge * unknowns.list[i].spread;
    auto column = slopes_.col(run);
    mismatch.evaluate(unknowns, values, std::span(column.data(), column.size()));
    column -= errors;
    for (int zone = 0; zone < mismatch.zones(); ++zone) {
      column.segment(zone * bins_, bins_) *= weights[zone] / nudge;
      const auto distance = [&](int i) {
        const Unknown& unknown = unknowns.list[i];
        return std::abs(unknown.zone + std::max(unknown.zone, unknown.other) - 2 * zone);
      };
      causes_[zone].push_back(*std::ranges::min_element(runs[run], {}, distance));
    }
  }
}

Eigen::MatrixXd Jacobian::gram(Eigen::Index first, Eigen::Index count) const {
  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(unknowns_, unknowns_);
  Eigen::MatrixXd part(slopes_.cols(), slopes_.cols());
  for (std::size_t zone = 0; zone < causes_.size(); ++zone) {
    part.setZero().selfadjointView<Eigen::Lower>().rankUpdate(
        of_zone(zone).middleRows(first, count).transpose());
    part.triangularView<Eigen::StrictlyUpper>() = part.transpose();
    sum(causes_[zone], causes_[zone]) += part;
  }
  return sum;
}

Eigen::VectorXd Jacobian::times(const Eigen::VectorXd& step) const {
  Eigen::VectorXd change(slopes_.rows());
  for (std::size_t zone = 0; zone < causes_.size(); ++zone) {
    change.segment(zone * bins_, bins_) = of_zone(zone) * step(causes_[zone]).eval();
  }
  return change;
}

Eigen::VectorXd Jacobian::transposed_times(const Eigen::VectorXd& weighted_errors) const {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(unknowns_);
  for (std::size_t zone = 0; zone < causes_.size(); ++zone) {
    sum(causes_[zone]) += of_zone(zone).transpose() * weighted_errors.segment(zone * bins_, bins_);
  }
  return sum;
}

}  // namespace zonetwin::thermal
