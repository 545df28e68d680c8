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

// A gain that is less certain than this share is said to be doubtful.
inline constexpr double doubtful_gain = 0.2;

struct FitVerdict {
  enum class Grade : std::uint8_t { good, rough, poor };

  Grade grade = Grade::good;
  std::string reason;
  std::string advice;  // for a poor one
};

struct FitOutcome {
  thermal::Fit fit;  // with the plant as a rail reads it from `plant_text`
  std::string plant_text;
  std::vector<ReplayedLog> fitted;
  std::optional<ReplayedLog> validation;
  std::vector<double> at_c;  // where each zone has its response
  std::vector<thermal::Response> responses;
  double dominant_time_constant_s = 0;
  int ref_k = 0;
  std::vector<std::optional<thermal::PidSettings>> settings;  // none if the heater never ran
  FitVerdict verdict;
  std::vector<std::string> notes;
};

// A heading, and a row for each zone.
std::vector<std::vector<std::string>> zone_table(const FitOutcome& outcome);
std::string headline(const FitOutcome& outcome);
std::string verdict_text(const FitOutcome& outcome);
// Whether a heated zone's readings move too little, in every log, to show its lags.
bool is_steady(const FitOutcome& outcome, int zone);
// Beside the suggested settings, of one zone or of all. Empty if they have a footing.
std::string settings_warning(const FitOutcome& outcome, int zone);
std::string settings_warning(const FitOutcome& outcome);

std::string fit_as_text(const FitOutcome& outcome);
std::string fit_as_json(const FitOutcome& outcome);

}  // namespace zonetwin::sim
