#include "sim/commands/fit/fit_command.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <filesystem>

#include "sim/commands/exit_status.hpp"
#include "sim/commands/fit/fit_report.hpp"
#include "sim/commands/fit/log/log_file.hpp"
#include "sim/commands/fit/notes.hpp"
#include "sim/commands/fit/plant_writer.hpp"
#include "sim/commands/fit/verdict.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/load_reader.hpp"
#include "sim/rail/plant_reader.hpp"
#include "thermal_model/fit/onset.hpp"

namespace zonetwin::sim {
namespace {

void check_range(std::string_view flag, std::optional<double> value, double low, double high) {
  if (!value || (*value >= low && *value <= high)) return;
  throw InputError(fmt::format("{} must be from {:g} to {:g}, not {:g}", flag, low, high, *value));
}

void check_options(const FitOptions& options) {
  for (const double heater_w : options.heater_w) check_range("--heater-w", heater_w, 0.01, 1e6);
  check_range("--ambient", options.ambient_c, coldest_c, hottest_c);
  check_range("--validate-ambient", options.validate_ambient_c, coldest_c, hottest_c);
  check_range("--ref", options.ref_k, 10, 999);
  if (options.validate_ambient_c && options.validate.empty()) {
    throw InputError("--validate-ambient needs --validate");
  }
  for (const std::string& log : options.logs) note_input(log);
  note_input(options.validate);
  claim_output(options.out);
  claim_non_json_output(options.report);
}

thermal::Known known_from(const FitOptions& options, std::size_t zones) {
  thermal::Known known{options.heater_w, options.ambient_c};
  if (known.heater_w.size() == 1) known.heater_w.resize(zones, options.heater_w[0]);
  if (!known.heater_w.empty() && known.heater_w.size() != zones) {
    throw InputError(
        fmt::format("--heater-w has {} ratings for {} zones; give one, or one for each",
                    known.heater_w.size(), zones));
  }
  return known;
}

// A line every two seconds, so a short fit prints none.
thermal::FitProgress progress_lines() {
  using namespace std::chrono;
  const auto begin = steady_clock::now();
  return [begin, shown = begin, steps = 0](std::string_view stage) mutable {
    const auto now = steady_clock::now();
    ++steps;
    if (now - shown < 2s) return;
    shown = now;
    fmt::print(stderr, "fit: {} s, step {}, {}\n", (now - begin) / 1s, steps, stage);
  };
}

ReplayedLog try_on(const thermal::PlantSpec& plant, Log log) {
  thermal::Replay replay = thermal::replay(plant, log.recording);
  return {std::move(log), plant.ambient_c, std::move(replay)};
}

// From here on the plant is the one that a rail would read from the file.
void write_plant(FitOutcome& outcome, const std::vector<Log>& logs, const thermal::Known& known) {
  thermal::PlantSpec& plant = outcome.fit.plant;
  name_process_inputs(plant, logs.front().process_names);
  std::string names;
  for (const Log& log : logs) names += (names.empty() ? "" : ", ") + file_name(log);
  outcome.plant_text = plant_file_text(
      plant, fmt::format("Fitted to {}{}", names,
                         known.heater_w.empty() ? "; the scale of watts is assumed" : ""));
  outcome.fit.starts.front() = plant =
      read_plant_file(Document(outcome.plant_text, "the fitted plant").root());
}

void widen_uncertainties(FitOutcome& outcome, const thermal::Known& known) {
  const bool knows_ambient = known.ambient_c || outcome.fitted.front().log.recording.room_c;
  for (int zone = 0; zone < std::ssize(outcome.settings); ++zone) {
    double& uncertainty = outcome.fit.gain_uncertainty[zone];
    // A steady zone's gain is its rise over an ambient that could be any.
    if (!knows_ambient && is_steady(outcome, zone)) uncertainty = std::max(uncertainty, 1.0);
    const auto widen = [&](const ReplayedLog& one) {
      if (!one.log.recording.zones[zone].heats()) return;
      uncertainty =
          std::max(uncertainty, misfit_of_gain(one.replay, one.log.recording, zone, one.ambient_c));
    };
    std::ranges::for_each(outcome.fitted, widen);
    if (outcome.validation) widen(*outcome.validation);
  }
}

FitOutcome fit_logs(const FitOptions& options) {
  std::vector<Log> logs{read_log(read_log_file(options.logs.front()), options.columns)};
  for (const std::string& file : std::span(options.logs).subspan(1))
    logs.push_back(read_matching_log(read_log_file(file), options.columns, logs.front()));
  std::optional<Log> second;
  if (!options.validate.empty())
    second = read_matching_log(read_log_file(options.validate), options.columns, logs.front());
  std::vector<thermal::Recording> recordings;
  recordings.reserve(logs.size());
  for (const Log& log : logs) recordings.push_back(log.recording);
  const thermal::Known known = known_from(options, logs.front().recording.zones.size());
  const thermal::FitProgress progress = progress_lines();
  FitOutcome outcome{.fit = fit_plant(recordings, known, progress),
                     .at_c = working_temperatures_c(recordings),
                     .ref_k = options.ref_k};
  write_plant(outcome, logs, known);
  for (Log& log : logs) log.recording.output_lead_s = outcome.fit.output_lead_s;
  if (second) second->recording.output_lead_s = outcome.fit.output_lead_s;

  const thermal::PlantSpec& plant = outcome.fit.plant;
  outcome.responses = responses(plant, outcome.at_c);
  outcome.dominant_time_constant_s = dominant_time_constant_s(plant, outcome.at_c);
  outcome.settings.resize(plant.loads.size());
  for (int i = 0; i < std::ssize(plant.loads); ++i) {
    if (!in_any(recordings, i, &thermal::ZoneRecord::heats)) continue;
    outcome.settings[i] = suggest_pid(plant.loads[i], outcome.responses[i], options.ref_k);
  }
  for (std::size_t i = 0; i < logs.size(); ++i)
    outcome.fitted.push_back(try_on(outcome.fit.starts[i], std::move(logs[i])));
  if (second) {
    const auto restarted = started_for(plant, second->recording, options.validate_ambient_c);
    outcome.validation = try_on(restarted, std::move(*second));
  }
  widen_uncertainties(outcome, known);
  outcome.verdict = judge_fit(outcome, known, progress);
  outcome.notes = notes_on(outcome, known);
  return outcome;
}

}  // namespace

int run_fit(const FitOptions& options) {
  check_options(options);
  const FitOutcome outcome = fit_logs(options);
  // The figures come first, so a file that cannot be written does not cost them.
  fmt::print("{}", options.json ? fit_as_json(outcome) : fit_as_text(outcome));
  if (!options.out.empty()) write_text(options.out, outcome.plant_text);
  if (!options.report.empty()) write_text(options.report, fit_as_html(outcome));
  if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
  return exit_passed;
}

}  // namespace zonetwin::sim
