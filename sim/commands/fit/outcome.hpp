// All that a fit found, in words and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/commands/fit/log/log_reader.hpp"
#include "thermal_model/fit/dynamics.hpp"
#include "thermal_model/fit/fit.hpp"
#include "thermal_model/fit/replay.hpp"

namespace zonetwin::sim {

struct ReplayedLog {
  Log log;
  double ambient_c = 0;
  thermal::Replay replay;
};

struct FitOutcome {
  thermal::Fit fit;  // with the plant as a rail reads it from `plant_text`
  std::string plant_text;
  ReplayedLog fitted;
  std::optional<ReplayedLog> validation;
  std::vector<thermal::Response> responses;
  double dominant_time_constant_s = 0;
  int ref_k = 0;
  std::vector<std::optional<thermal::PidSettings>> settings;  // none if the heater never ran
  std::vector<std::string> notes;
};

// What the logs cannot tell, and what was done about it.
std::vector<std::string> notes_on(const FitOutcome& outcome, const thermal::Known& known);

// A heading, and a row for each zone.
std::vector<std::vector<std::string>> zone_table(const FitOutcome& outcome);
std::string headline(const FitOutcome& outcome);

std::string fit_as_text(const FitOutcome& outcome);
std::string fit_as_json(const FitOutcome& outcome);

}  // namespace zonetwin::sim
