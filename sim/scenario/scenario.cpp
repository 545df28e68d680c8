#include "sim/scenario/scenario.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "sim/io/limits.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/random_readings.hpp"
#include "sim/scenario/baseline.hpp"
#include "sim/scenario/cut_recording.hpp"
#include "sim/scenario/matrix.hpp"
#include "sim/scenario/steps/script_reader.hpp"
#include "sim/scenario/steps/step_readers.hpp"

namespace zonetwin::sim {
namespace {

namespace fs = std::filesystem;

std::string name_line(std::string_view name) {
  return fmt::format("{{\"format\": 1, \"name\": {},\n", json_string(name));
}

std::vector<Value> values_at(const Node& place, std::string_view path, const Twin& twin) {
  return place.blame([&] { return find_watched_values(Shape(twin), path); });
}

TraceSpec read_trace(const std::optional<Node>& node, const Twin& twin) {
  if (!node) return usual_trace(twin);
  node->allow({"every", "paths"});
  const auto paths = node->find("paths");
  TraceSpec trace = paths ? TraceSpec() : usual_trace(twin);
  if (const auto every = node->find("every")) trace.every = read_some_ticks(*every);
  for (const Node& path : paths ? paths->items() : std::vector<Node>()) {
    for (Value& value : values_at(path, path.text(), twin)) {
      // Time is the first column anyway.
      if (value.path != "time_s") trace.values.push_back(std::move(value));
    }
    if (trace.values.size() > limits::trace_columns)
      path.fail(fmt::format("more than the limit of {} traced values", limits::trace_columns));
  }
  if (trace.values.empty()) node->fail("this traces nothing");
  return trace;
}

BaselineSpec read_baseline(const Node& node, const TraceSpec& trace, const Twin& twin) {
  node.allow({"file", "tolerance"});
  BaselineSpec baseline{node.at("file").file(), std::vector<double>(trace.values.size())};
  const auto tolerance = node.find("tolerance");
  if (!tolerance) return baseline;
  if (!tolerance->is_object()) {
    std::ranges::fill(baseline.tolerances, tolerance->number(0, 1e15));
    return baseline;
  }
  // A later path for fewer values is an exception to an earlier one. Otherwise both count.
  std::vector<std::size_t> widths(trace.values.size());
  for (const auto& [path, amount] : tolerance->members()) {
    const std::vector<Value> values = values_at(amount, path, twin);
    for (const Value& value : values) {
      const auto traced = std::ranges::find(trace.values, value.path, &Value::path);
      if (traced == trace.values.end())
        amount.fail(fmt::format("{} is not among the traced paths", value.path));
      const std::size_t i = traced - trace.values.begin();
      const double given = amount.number(0, 1e15);
      const bool replaces = widths[i] == 0 || values.size() < widths[i];
      baseline.tolerances[i] = replaces ? given : std::min(given, baseline.tolerances[i]);
      if (replaces) widths[i] = values.size();
    }
  }
  return baseline;
}

std::uint64_t seed_of(const Node& root) {
  const auto seed = root.find("seed");
  return seed ? seed->integer(0, limits::seed) : default_seed;
}

Rail rail_of(const Node& root) {
  const Node rail = root.at("rail");
  if (!rail.is_text()) return read_rail(rail);
  const fs::path file = rail.file();
  return rail.blame([&] { return read_rail_file(file); });
}

}  // namespace

std::shared_ptr<const Document> read_scenario_document(const fs::path& file) {
  std::string text = read_text(file);
  const auto parse = [&](std::string whole) {
    return std::make_shared<const Document>(std::move(whole), file.string(), file.parent_path());
  };
  if (!text.starts_with(name_line(recording_name))) return parse(std::move(text));
  try {
    return parse(text);
  } catch (const InputError&) {
    const std::optional<std::string> whole = mend_cut_recording(text);
    if (!whole) throw;
    auto mended = parse(*whole);
    spdlog::warn("{}: the recording was cut off; it is read up to its last whole step",
                 file.string());
    return mended;
  }
}

std::vector<Case> cases_of(const std::shared_ptr<const Document>& document) {
  const Node root = document->root();
  check_format(root);
  root.allow({"format", "$schema", "name", "description", "rail", "seed", "matrix", "trace",
              "baseline", "invariants", "outcomes", "steps"});
  const auto name = root.find("name");
  std::vector<Case> cases(count_cells(root));
  for (std::size_t cell = 0; cell < cases.size(); ++cell) {
    cases[cell] = {document, cell,
                   (name ? name->text() : fs::path(document->name()).stem().string()) +
                       cell_label(root, cell)};
  }
  return cases;
}

TraceSpec usual_trace(const Twin& twin) {
  TraceSpec trace;
  for (const std::string_view path : {"*/zone/*/setpoint_c", "*/zone/*/actual_c",
                                      "*/zone/*/output_pct", "load/*/temperature_c"}) {
    for (Value& value : find_values(twin, path)) trace.values.push_back(std::move(value));
  }
  if (twin.rail().plant.process.empty()) return trace;
  for (Value& value : find_values(twin, "process")) trace.values.push_back(std::move(value));
  return trace;
}

std::optional<fs::path> baseline_file_of(const Case& run) {
  const auto baseline = fill_cell(run.document, run.cell);
  const auto entry = baseline->root().find("baseline");
  return entry ? std::optional(entry->at("file").file()) : std::nullopt;
}

Rail read_scenario_rail(const Case& run) {
  return rail_of(fill_cell(run.document, run.cell)->root());
}

std::uint64_t read_scenario_seed(const Case& run) {
  return seed_of(fill_cell(run.document, run.cell)->root());
}

Scenario load_scenario(const Case& run, const Replacements& replacements) {
  const std::shared_ptr<const Document> document = fill_cell(run.document, run.cell);
  const Node root = document->root();
  const std::uint64_t seed = replacements.seed.value_or(seed_of(root));
  auto rail = replacements.rail ? replacements.rail : std::make_shared<const Rail>(rail_of(root));
  if (replacements.draws != nullptr)
    rail = std::make_shared<const Rail>(draw_readings(*rail, seed, *replacements.draws));
  Scenario scenario{Bench(rail, seed)};
  const Twin& twin = scenario.bench.twin();
  scenario.script = read_script(document, root.at("steps"), scenario.bench);
  if (scenario.script.steps.empty()) root.at("steps").fail("a scenario needs at least one step");
  scenario.trace = read_trace(root.find("trace"), twin);
  if (const auto baseline = root.find("baseline"))
    scenario.baseline = read_baseline(*baseline, scenario.trace, twin);
  if (scenario.baseline && !replacements.writes_baseline)
    scenario.baseline->rows = read_baseline_rows(scenario.baseline->file, scenario.trace);
  if (const auto invariants = root.find("invariants"))
    scenario.checks_invariants = invariants->boolean();
  if (const auto outcomes = root.find("outcomes")) scenario.checks_outcomes = outcomes->boolean();
  return scenario;
}

std::string scenario_heading(const Rail& rail, std::string_view name, std::uint64_t seed,
                             const fs::path& file) {
  return fmt::format("{}\"seed\": {},\n\"rail\": {},\n\"steps\": [", name_line(name), seed,
                     rail_text(rail, file.has_parent_path() ? file.parent_path() : "."));
}

}  // namespace zonetwin::sim
