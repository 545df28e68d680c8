// Sorts a run's curves into panels, and those by how much they tell.
#pragma once

#include "sim/commands/run/report/run_record.hpp"

namespace zonetwin::sim {

// The curves that share a vertical axis.
struct Chart {
  std::string unit;
  std::vector<const Curve*> curves;
};

// A zone with its load, or else all that belongs to no zone.
struct Panel {
  enum class Interest : std::uint8_t { failed, faulted, driven, checked, varies, still };

  std::string title;
  std::optional<int> load;
  std::vector<Chart> charts;
  Interest interest = Interest::still;
};

// `failed` is the path of the run's failure, or empty. Its panel and its chart come first.
std::vector<Panel> sort_into_panels(const RunRecord& record, const Rail& rail,
                                    std::string_view failed);

}  // namespace zonetwin::sim
