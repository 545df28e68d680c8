// A log's outputs and process inputs. Each value holds until the next.
#pragma once

#include "sim/commands/fit/log/log_reader.hpp"
#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

// For each column, as shares of full power. The log gets the notes. These throw InputError.
std::vector<std::vector<double>> read_outputs(const LogTable& table,
                                              const std::vector<std::size_t>& columns,
                                              const LogOptions& options, Log& log);

std::vector<double> read_process_input(const LogTable& table, std::size_t column, Log& log);

}  // namespace zonetwin::sim
