// Reads a measured log into a recording.
#pragma once

#include <string>
#include <vector>

#include "sim/commands/fit/fit_command.hpp"
#include "sim/io/csv/csv.hpp"
#include "thermal_model/fit/recording.hpp"

namespace zonetwin::sim {

struct Log {
  std::string name;
  std::string time_name;
  std::vector<std::string> output_names;  // per zone; "none" without one
  std::vector<std::string> temperature_names;
  std::vector<std::string> process_names;
  std::vector<std::string> unused_process;  // columns that look like one
  thermal::Recording recording;
  double start_s = 0;  // of the recording, since the first row
  bool time_unit_is_assumed = false;
  std::vector<std::string> notes;  // what was left out or filled in
};

// Without its folder.
std::string file_name(const Log& log);

// Throws InputError.
Log read_log(const Csv& csv, const LogOptions& options);

// A further log of the same zones: by the first one's names if it has them, or else by a guess.
Log read_matching_log(const Csv& csv, const LogOptions& options, const Log& first);

}  // namespace zonetwin::sim
