// The slopes of the mismatch against the free unknowns, by differences of the twin's own network.
//
// Heat dies away along a chain, so an unknown only shows in the zones near its own. Unknowns that
// are far enough apart are therefore moved in one run, and the number of runs does not grow with
// the number of zones.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "thermal_model/fit/search/mismatch.hpp"
#include "thermal_model/fit/search/unknowns.hpp"

namespace zonetwin::thermal {

// Slopes are per spread of the prior, and weighted per zone. Fixed unknowns have none.
class Jacobian {
 public:
  // `errors` is the mismatch at the unknowns' present values, unweighted.
  Jacobian(const Mismatch& mismatch, const Unknowns& unknowns, const Eigen::VectorXd& errors,
           const std::vector<double>& weights);

  // Of each zone's bins from `first` on, or of all.
  Eigen::MatrixXd gram(Eigen::Index first, Eigen::Index count) const;
  Eigen::MatrixXd gram() const { return gram(0, bins_); }
  Eigen::VectorXd times(const Eigen::VectorXd& step) const;
  Eigen::VectorXd transposed_times(const Eigen::VectorXd& weighted_errors) const;

 private:
  auto of_zone(std::size_t zone) const { return slopes_.middleRows(zone * bins_, bins_); }

  Eigen::Index bins_;
  Eigen::Index unknowns_;
  Eigen::MatrixXd slopes_;                // one column per run
  std::vector<std::vector<int>> causes_;  // by zone and run: the nearest unknown that moved
};

}  // namespace zonetwin::thermal
