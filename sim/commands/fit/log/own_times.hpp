// Logs in which each signal has a time column of its own, as trend displays and scopes export them.
#pragma once

#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

// Gives such a table one time column, and a row for each time. Leaves any other as it is, and one
// whose time columns agree. Throws InputError.
void merge_own_times(LogTable& table);

}  // namespace zonetwin::sim
