// How far a plant is from a recording, in a form that is quick to evaluate thousands of times.
//
// The network runs in steps near the log's interval, not in ticks. In a long log, neighbouring
// readings are pooled into bins, so the cost does not grow with the number of rows.
#pragma once

#include <span>
#include <vector>

#include "thermal_model/fit/recording.hpp"
#include "thermal_model/fit/search/unknowns.hpp"

namespace zonetwin::thermal {

class LogMismatch {
 public:
  // Nobody knows the outputs inside a gap. With `resume_after_gaps` they do not matter, because
  // the plant is set to the readings that follow it.
  LogMismatch(const Recording& recording, bool resume_after_gaps);

  int bins() const { return bins_; }
  double duration_s() const { return step_s_ * static_cast<double>(bin_of_step_.size()); }

  // Zone after zone, each bin's mean error in K times the root of its number of readings. One
  // zone begins `stride` places after another.
  void evaluate(const PlantSpec& plant, double output_lead_s, std::span<double> errors,
                int stride) const;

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
  std::vector<double> levels_;  // by step and process input
  std::vector<Gap> gaps_;
};

// That of several logs, one after the other in each zone.
class Mismatch {
 public:
  Mismatch(std::span<const Recording> logs, bool resume_after_gaps);

  int zones() const { return zones_; }
  int bins() const { return bins_; }
  double duration_s() const { return duration_s_; }  // of the longest
  double swing_k(int zone) const { return swing_k_[zone]; }

  void evaluate(const Unknowns& unknowns, std::span<const double> values,
                std::span<double> errors) const;

 private:
  std::vector<LogMismatch> logs_;
  int zones_;
  std::vector<double> swing_k_;
  int bins_ = 0;
  double duration_s_ = 0;
};

}  // namespace zonetwin::thermal
