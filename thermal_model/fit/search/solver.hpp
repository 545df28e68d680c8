// Levenberg-Marquardt within bounds, on the mismatch plus the priors.
//
// Each zone's errors are weighted by their own size and by how much neighbouring ones repeat each
// other. So a bad start is held by the priors, which then fade as the plant comes to fit.
#pragma once

#include <functional>
#include <vector>

#include "thermal_model/fit/search/mismatch.hpp"
#include "thermal_model/fit/search/unknowns.hpp"

namespace zonetwin::thermal {

struct Solution {
  Unknowns unknowns;
  std::vector<double> weights;     // per zone
  std::vector<double> squares_k2;  // per zone, the mean square of the mismatch
  // Of the unknowns, in spreads of their priors: a square matrix, column after column.
  std::vector<double> covariance;
};

// Moves the free unknowns to the nearest minimum. Calls `on_step` after each iteration.
Solution solve(const Mismatch& mismatch, Unknowns unknowns, int iterations,
               const std::function<void()>& on_step);

// How the unknowns would move, in spreads, if one part of the logs after another were left out.
// Unlike the covariance, this shows errors that come from a plant of the wrong structure.
std::vector<std::vector<double>> shifts_without_parts(const Mismatch& mismatch,
                                                      const Unknowns& unknowns);

// The rise in chi-square from one solution to another, priors included, by the weights of `from`.
double worsening(const Solution& from, const Solution& to, int bins);

}  // namespace zonetwin::thermal
