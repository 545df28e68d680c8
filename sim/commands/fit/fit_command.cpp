#include "sim/commands/fit/fit_command.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <filesystem>

#include "sim/commands/exit_status.hpp"
#include "sim/commands/fit/fit_report.hpp"
#include "sim/commands/fit/outcome.hpp"
#include "sim/commands/fit/plant_writer.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/load_reader.hpp"
#include "sim/rail/plant_reader.hpp"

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
  note_input(options.log);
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

FitOutcome fit_logs(const FitOptions& options) {
  Log log = read_log(Csv::read(options.log), options.columns);
  std::optional<Log> second;
  if (!options.validate.empty()) {
    second = read_matching_log(Csv::read(options.validate), options.columns, log);
  }
  const thermal::Known known = known_from(options, log.recording.zones.size());
  FitOutcome outcome{.fit = fit_plant(log.recording, known, progress_lines()),
                     .ref_k = options.ref_k};

  // From here on the plant is the one that a rail would read from the file.
  thermal::PlantSpec& plant = outcome.fit.plant;
  outcome.plant_text = plant_file_text(
      plant, fmt::format("Fitted to {}{}", std::filesystem::path(log.name).filename().string(),
                         known.heater_w.empty() ? "; the scale of watts is assumed" : ""));
  plant = read_plant_file(Document(outcome.plant_text, "the fitted plant").root());

  const std::vector<double> at_c = working_temperatures_c(log.recording);
  outcome.responses = responses(plant, at_c);
  outcome.dominant_time_constant_s = dominant_time_constant_s(plant, at_c);
  outcome.settings.resize(at_c.size());
  for (std::size_t i = 0; i < at_c.size(); ++i) {
    if (!log.recording.zones[i].heats()) continue;
    outcome.settings[i] = suggest_pid(plant.loads[i], outcome.responses[i], options.ref_k);
  }
  outcome.fitted = try_on(plant, std::move(log));
  if (second) {
    const auto restarted = started_for(plant, second->recording, options.validate_ambient_c);
    outcome.validation = try_on(restarted, std::move(*second));
  }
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
