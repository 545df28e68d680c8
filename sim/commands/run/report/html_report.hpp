// Results as one HTML file. The same results give the same bytes.
#pragma once

#include <span>

#include "sim/commands/run/case_runner.hpp"

namespace zonetwin::sim {

// What the plots of each of this many cases may take.
PlotBudget plot_budget(std::size_t cases);

// Given the results in their order, it takes the plots off those failures that come after many.
class FailureQuota {
 public:
  void apply(CaseResult& result);

 private:
  std::size_t spent_bytes_ = 0;
};

std::string html_report(std::span<const CaseResult> results);

}  // namespace zonetwin::sim
