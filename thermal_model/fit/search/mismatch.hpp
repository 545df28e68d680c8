// How far a plant is from a recording, in a form that is quick to evaluate thousands of times.
//
// The network runs in steps near the log's interval, not in ticks. In a long log, neighbouring
// readings are pooled into bins, so the cost does not grow with the number of rows.
#pragma once

#include <span>
#include <vector>

#include "thermal_model/fit/recording.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

class Mismatch {
 public:
  // Nobody knows the outputs inside a gap. With `resume_after_gaps` they do not matter, because
  // the plant is set to the readings that follow it.
  Mismatch(const Recording& recording, bool resume_after_gaps);

  int zones() const { return zones_; }
  int bins() const { return bins_; }
  double duration_s() const { return step_s_ * static_cast<double>(bin_of_step_.size()); }

  // Zone after zone, each bin's mean error in K times the root of its number of readings.
  void evaluate(const PlantSpec& plant, std::span<double> errors) const;

 private:
  // A reading lies between two steps, and counts for each by its nearness.
  struct Weights {
    double before = 0;
    double after = 0;
  };
  struct Bin {
    double readings = 0;
    double sum_c = 0;
  };
  struct Gap {
    std::size_t step;
    std::vector<double> reading_c;
  };

  void pool(const Recording& recording, int steps_per_bin);
  void add_gap(const Recording& recording, std::size_t row);
  std::size_t step_of(double time_s) const;

  int zones_;
  int bins_ = 0;
  double step_s_;
  std::vector<int> bin_of_step_;           // -1 for a step without rows
  std::vector<double> heating_, cooling_;  // these three: by step or bin, then by zone
  std::vector<Weights> weights_;
  std::vector<Bin> measured_;
  std::vector<Gap> gaps_;
};

}  // namespace zonetwin::thermal
