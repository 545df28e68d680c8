// Historians write one tag a row, and some controllers one zone a row.
#pragma once

#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

// Gives such a table a column for each tag, or for each value of each zone, and a row for each
// time. Any other table stays as it is. Throws InputError.
void pivot(LogTable& table);

}  // namespace zonetwin::sim
