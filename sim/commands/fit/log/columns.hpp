// Which columns of a log to use: those that the user names, and otherwise an unambiguous guess.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sim/commands/fit/fit_command.hpp"
#include "sim/commands/fit/log/table.hpp"

namespace zonetwin::sim {

struct ZoneColumns {
  std::optional<std::size_t> output;  // none for a sensor without a heater
  std::size_t temperature = 0;
};

struct Columns {
  std::size_t time = 0;
  std::optional<std::size_t> date;  // where it stands apart from the time of day
  std::vector<ZoneColumns> zones;
  std::vector<std::size_t> idle_outputs;  // guessed outputs without a temperature
  std::vector<std::size_t> process;
  std::vector<std::size_t> idle_process;       // such as a fan, which nobody has asked for
  std::vector<std::size_t> idle_temperatures;  // beside the controller's own
  std::optional<std::size_t> ambient;
};

// Throws InputError.
Columns choose_columns(const LogTable& table, const LogOptions& options);

}  // namespace zonetwin::sim
