// A log's temperature column, in °C.
#pragma once

#include "sim/commands/fit/log/log_reader.hpp"
#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

// NaN where there is no reading. The log must have its times, and gets the notes. Throws
// InputError.
std::vector<double> read_temperatures(const LogTable& table, std::size_t column,
                                      const LogOptions& options, Log& log);

}  // namespace zonetwin::sim
