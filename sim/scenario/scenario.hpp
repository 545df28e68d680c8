// A scenario file: a rail, steps, and what to trace and compare.
#pragma once

#include "sim/scenario/steps/bench.hpp"

namespace zonetwin::sim {

inline constexpr std::uint64_t default_seed = 1;

// One run of a file: the file itself, or one cell of its matrix.
struct Case {
  std::shared_ptr<const Document> document;
  std::size_t cell = 0;
  std::string name;  // with the cell's values
};

// Reads a file. A recording that was cut off is read up to its last whole step.
std::shared_ptr<const Document> read_scenario_document(const std::filesystem::path& file);
std::vector<Case> cases_of(const std::shared_ptr<const Document>& document);

struct TraceSpec {
  std::vector<Value> values;
  Ticks every = ticks_per_second;
};

// Each zone's setpoint, actual value and output, and each load's temperature, once a second.
TraceSpec usual_trace(const Twin& twin);

struct BaselineSpec {
  std::filesystem::path file;
  std::vector<double> tolerances;         // for each value of the trace
  std::vector<std::vector<double>> rows;  // of time, and then those values
};

struct Scenario {
  Bench bench;
  Script script;
  TraceSpec trace;
  std::optional<BaselineSpec> baseline;
  bool checks_invariants = false;
  bool checks_outcomes = false;
};

struct Replacements {
  std::optional<std::uint64_t> seed;
  std::shared_ptr<const Rail> rail;
  // If it is given, the open readings are drawn, and it gets a line about each device's.
  std::vector<std::string>* draws = nullptr;
  bool writes_baseline = false;  // so it is not read
};

// These throw InputError.
Scenario load_scenario(const Case& run, const Replacements& replacements);
Rail read_scenario_rail(const Case& run);
std::optional<std::filesystem::path> baseline_file_of(const Case& run);
std::uint64_t read_scenario_seed(const Case& run);

// The start of a scenario file on this rail, up to the "[" of its steps, to be written to `file`.
std::string scenario_heading(const Rail& rail, std::string_view name, std::uint64_t seed,
                             const std::filesystem::path& file);
// What a recording's name is, by which it is known when it is cut off.
inline constexpr std::string_view recording_name = "zonetwin recording";

}  // namespace zonetwin::sim
