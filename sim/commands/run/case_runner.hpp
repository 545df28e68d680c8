// Runs one case of a scenario at full speed.
#pragma once

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/steps/player.hpp"
#include "sim/scenario/trace.hpp"

namespace zonetwin::sim {

struct CaseResult {
  std::string name;
  std::string file;
  std::optional<Failure> failure;
  std::string error;  // bad input: the case did not run
  std::vector<std::string> warnings;
  std::vector<std::string> draws;  // of the readings
  Ticks simulated = 0;
  double wall_s = 0;
  std::string plots_html;

  bool passed() const { return !failure && error.empty(); }
};

// In bytes of HTML.
struct PlotBudget {
  std::size_t if_passed;
  std::size_t if_failed;
};

struct CaseOptions {
  std::optional<std::uint64_t> seed;
  TraceWriter::Sink trace;  // empty is none
  bool update_baseline = false;
  std::optional<PlotBudget> plots;
  bool random_readings = false;
};

CaseResult run_case(const Case& run, const CaseOptions& options);

}  // namespace zonetwin::sim
