// `zonetwin fit`: from a measured log to a plant file, its errors and a report.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace zonetwin::sim {

// What the user says about a log. Whatever is empty is found from the log itself.
struct LogOptions {
  std::string time;  // columns, by name or number
  std::vector<std::string> outputs;
  std::vector<std::string> temperatures;
  std::string time_unit;
  std::string temperature_unit;
  std::optional<double> output_full;
  std::string decimal;       // "point" or "comma"
  std::string output_range;  // as in "4..20"
  std::vector<std::string> process;
  std::string from;  // durations since the first row
  std::string to;
  std::string temperature_scale;  // as in "4..20=0..400"
};

struct FitOptions {
  std::vector<std::string> logs;
  LogOptions columns;
  std::vector<double> heater_w;  // none, one for all zones, or one for each
  std::optional<double> ambient_c;
  std::string validate;
  std::optional<double> validate_ambient_c;
  int ref_k = 500;  // the controller's REF, of which XPH is a percentage
  std::string out;
  std::string report;
  bool json = false;
};

// Returns the exit status. Throws InputError.
int run_fit(const FitOptions& options);

}  // namespace zonetwin::sim
