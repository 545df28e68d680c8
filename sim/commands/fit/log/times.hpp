// A log's time column, as seconds from its first row.
#pragma once

#include <string>
#include <vector>

#include "sim/commands/fit/log/columns.hpp"
#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

// Gives one time per row, to the millisecond and never falling. For that it drops the totals under
// the table, and turns a table round that has the newest row first. `unit` may be empty.
// Throws InputError.
std::vector<double> read_times(LogTable& table, const Columns& columns, const std::string& unit);

}  // namespace zonetwin::sim
