#include "thermal_model/fit/search/solver.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <optional>

#include "thermal_model/fit/search/jacobian.hpp"

namespace zonetwin::thermal {
namespace {

using Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double>;

constexpr int most_tries = 12;
constexpr int most_pinnings = 6;
constexpr double settled_per_zone = 0.02;  // a gain in chi-square that is not worth another step
constexpr double finest_k = 0.01;          // no thermometer is believed beyond this
constexpr double fewest_independent = 30;  // errors in a zone, however alike they are
// Nor is a plant of several zones, beyond this share of a wide swing. Otherwise couplings that the
// log cannot tell would be used to follow the slips of its sampling.
constexpr double finest_share = 0.002;
constexpr double linear_swing_k = 70;
constexpr double pinned = 1e20;

class Solver {
 public:
  Solver(const Mismatch& mismatch, Unknowns unknowns)
      : mismatch_(mismatch), unknowns_(std::move(unknowns)), weights_(mismatch.zones()) {
    errors_ = errors_after(VectorXd::Zero(size()));
  }

  // Returns whether another iteration is worth it.
  bool iterate() {
    reweigh();
    const Jacobian jacobian(mismatch_, unknowns_, errors_, weights_);
    normal_ = (jacobian.gram() + Eigen::MatrixXd::Identity(size(), size())).sparseView();
    const VectorXd gradient = jacobian.transposed_times(weighted(errors_)) + strain();
    const double before = weighted(errors_).squaredNorm() + strain().squaredNorm();
    for (int tries = 0; tries < most_tries; ++tries, damping_ = 5 * damping_ + 1) {
      VectorXd step = bounded_step(gradient);
      step = within_bounds(step + bend(jacobian, step));
      VectorXd errors = errors_after(step);
      const double after = weighted(errors).squaredNorm() + (strain() + step).squaredNorm();
      if (!(after < before)) continue;
      const std::vector<double> values = values_after(step);
      for (int i = 0; i < size(); ++i) unknowns_.list[i].value = values[i];
      errors_ = std::move(errors);
      damping_ /= 5;
      return before - after > settled_gain() || (tries == 0 && damping_ > 1);
    }
    return false;
  }

  Solution solution() {
    Solution result{unknowns_, weights_, {}, std::vector<double>(size() * size())};
    for (int zone = 0; zone < mismatch_.zones(); ++zone) {
      result.squares_k2.push_back(of_zone(errors_, zone).squaredNorm() / mismatch_.bins());
    }
    Eigen::Map<Eigen::MatrixXd>(result.covariance.data(), size(), size()) =
        factors_.compute(normal_).solve(Eigen::MatrixXd::Identity(size(), size()));
    return result;
  }

  std::vector<std::vector<double>> shifts_without_parts() {
    constexpr int parts = 5;
    reweigh();
    const Jacobian jacobian(mismatch_, unknowns_, errors_, weights_);
    const Eigen::MatrixXd whole = jacobian.gram() + Eigen::MatrixXd::Identity(size(), size());
    const int bins = mismatch_.bins();
    std::vector<std::vector<double>> shifts;
    for (int part = 0; part < parts; ++part) {
      const int first = part * bins / parts;
      const int count = (part + 1) * bins / parts - first;
      VectorXd rest = weighted(errors_);
      for (int zone = 0; zone < mismatch_.zones(); ++zone)
        rest.segment(zone * bins + first, count).setZero();
      normal_ = (whole - jacobian.gram(first, count)).sparseView();
      damping_ = 0;
      const VectorXd shift = bounded_step(jacobian.transposed_times(rest) + strain());
      shifts.emplace_back(shift.begin(), shift.end());
    }
    return shifts;
  }

 private:
  // Many zones have many directions that the log hardly tells, along which a search would creep.
  double settled_gain() const {
    return settled_per_zone * mismatch_.zones() * (mismatch_.zones() > 2 ? 10 : 1);
  }
  int size() const { return static_cast<int>(unknowns_.list.size()); }
  Eigen::VectorBlock<const VectorXd> of_zone(const VectorXd& errors, int zone) const {
    return errors.segment(zone * mismatch_.bins(), mismatch_.bins());
  }

  void reweigh() {
    const int bins = mismatch_.bins();
    for (int zone = 0; zone < mismatch_.zones(); ++zone) {
      const auto errors = of_zone(errors_, zone);
      const double bias =
          mismatch_.zones() <= 2
              ? 0
              : bins *
                    std::pow(finest_share * std::max(mismatch_.swing_k(zone) - linear_swing_k, 0.0),
                             2);
      const double squares = errors.squaredNorm() + bins * finest_k * finest_k + bias;
      const double alike = (errors.head(bins - 1).dot(errors.tail(bins - 1)) + bias) / squares;
      const double independent = std::max(bins * (1 - alike) / (1 + alike), fewest_independent);
      weights_[zone] = std::sqrt(std::min<double>(independent, bins) / squares);
    }
  }

  VectorXd weighted(VectorXd errors) const {
    for (int zone = 0; zone < mismatch_.zones(); ++zone) {
      errors.segment(zone * mismatch_.bins(), mismatch_.bins()) *= weights_[zone];
    }
    return errors;
  }

  // How far each free unknown is from its prior's centre. Like steps, it is counted in spreads.
  VectorXd strain() const {
    return VectorXd::NullaryExpr(size(), [&](Eigen::Index i) {
      const Unknown& unknown = unknowns_.list[i];
      return unknown.free ? (unknown.value - unknown.centre) / unknown.spread : 0;
    });
  }

  VectorXd within_bounds(const VectorXd& step) const {
    return VectorXd::NullaryExpr(size(), [&](Eigen::Index i) {
      const Unknown& unknown = unknowns_.list[i];
      return std::clamp(step[i], (unknown.low - unknown.value) / unknown.spread,
                        (unknown.high - unknown.value) / unknown.spread);
    });
  }

  std::vector<double> values_after(const VectorXd& step) const {
    std::vector<double> values = unknowns_.values();
    for (int i = 0; i < size(); ++i) {
      const Unknown& unknown = unknowns_.list[i];
      values[i] = std::clamp(values[i] + step[i] * unknown.spread, unknown.low, unknown.high);
    }
    return values;
  }

  VectorXd errors_after(const VectorXd& step) const {
    VectorXd errors(mismatch_.zones() * mismatch_.bins());
    mismatch_.evaluate(unknowns_, values_after(step), std::span(errors.data(), errors.size()));
    return errors;
  }

  // An unknown that would cross a bound is pinned to it, and the others are solved for again.
  VectorXd bounded_step(const VectorXd& gradient) {
    VectorXd stiffness = VectorXd::Constant(size(), damping_);
    VectorXd pull = -gradient;
    const VectorXd downhill = within_bounds(pull);
    for (int i = 0; i < size(); ++i) stiffness[i] += std::abs(downhill[i]) < 1e-12 ? pinned : 0;
    for (int pass = 1;; ++pass) {
      Sparse damped = normal_;
      damped.diagonal() += stiffness;
      const VectorXd step = factors_.compute(damped).solve(pull);
      VectorXd bounded = within_bounds(step);
      if (pass == most_pinnings || (step - bounded).norm() < 1e-9) return bounded;
      for (int i = 0; i < size(); ++i) {
        if (step[i] == bounded[i]) continue;
        stiffness[i] = pinned;
        pull[i] = pinned * bounded[i];
      }
    }
  }

  // Geodesic acceleration: the correction that keeps a long step in a curved valley.
  VectorXd bend(const Jacobian& jacobian, const VectorXd& step) const {
    constexpr double probe = 0.1;
    const VectorXd curvature =
        (weighted(errors_after(probe * step) - errors_) / probe - jacobian.times(step)) / probe;
    VectorXd correction = -factors_.solve(jacobian.transposed_times(curvature));
    if (!(correction.norm() < step.norm() / 2)) correction.setZero();
    return correction;
  }

  const Mismatch& mismatch_;
  Unknowns unknowns_;
  std::vector<double> weights_;
  VectorXd errors_;
  Sparse normal_;
  Eigen::SimplicialLDLT<Sparse> factors_;
  double damping_ = 10;
};

double prior_squares(const Unknowns& unknowns) {
  double sum = 0;
  for (const Unknown& unknown : unknowns.list) {
    sum += std::pow((unknown.value - unknown.centre) / unknown.spread, 2);
  }
  return sum;
}

}  // namespace

Solution solve(const Mismatch& mismatch, Unknowns unknowns, int iterations,
               const std::function<void()>& on_step) {
  Solver solver(mismatch, std::move(unknowns));
  for (int i = 0; i < iterations && solver.iterate(); ++i) on_step();
  return solver.solution();
}

std::vector<std::vector<double>> shifts_without_parts(const Mismatch& mismatch,
                                                      const Unknowns& unknowns) {
  return Solver(mismatch, unknowns).shifts_without_parts();
}

double worsening(const Solution& from, const Solution& to, int bins) {
  double sum = prior_squares(to.unknowns) - prior_squares(from.unknowns);
  for (std::size_t i = 0; i < from.weights.size(); ++i) {
    sum += (to.squares_k2[i] - from.squares_k2[i]) * bins * std::pow(from.weights[i], 2);
  }
  return sum;
}

}  // namespace zonetwin::thermal
