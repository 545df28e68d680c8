// A log's time column, as seconds from its first row.
#pragma once

#include <string>
#include <vector>

#include "sim/commands/fit/log/columns.hpp"
#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

struct LogTimes {
  std::vector<double> time_s;
  bool unit_is_assumed = false;  // bare numbers were taken as seconds
};

// Gives one time per row, to the millisecond and never falling. For that it drops the totals under
// the table and the odd row without a time, and sorts a table that is pivoted or has the newest row
// first. `unit` may be empty. Throws InputError.
LogTimes read_times(LogTable& table, const Columns& columns, const std::string& unit);

}  // namespace zonetwin::sim
