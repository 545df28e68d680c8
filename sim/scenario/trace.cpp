#include "sim/scenario/trace.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "sim/io/csv/csv.hpp"
#include "sim/io/platform/files.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t batch_bytes = std::size_t{64} << 10U;

// The cells of a heading of ours, still quoted.
std::vector<std::string> heading_cells(std::string_view line) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line) {
    quoted = quoted != (letter == '"');
    if (letter == ',' && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  return cells;
}

}  // namespace

std::string trace_heading(const TraceSpec& spec) {
  std::string line = "time_s";
  for (const Value& value : spec.values) line += ',' + csv_text(value.path);
  return line + '\n';
}

double traced_value(const Value& value, const Twin& twin) {
  return std::round(value.read(twin) * 1000) / 1000;
}

std::string trace_row(const TraceSpec& spec, const Twin& twin) {
  std::string line = format_value(ValueType::real, to_seconds(twin.now()));
  for (const Value& value : spec.values)
    line.append(",").append(format_value(ValueType::real, traced_value(value, twin)));
  return line + '\n';
}

TraceWriter::TraceWriter(const std::filesystem::path& file, TraceSpec spec, const Twin& start,
                         bool live)
    : file_(file),
      spec_(std::move(spec)),
      unwritten_(trace_heading(spec_) + trace_row(spec_, start)),
      live_(live) {
  flush();
}

void TraceWriter::on_tick(const Twin& twin) {
  if (twin.now() % spec_.every != 0) return;
  unwritten_ += trace_row(spec_, twin);
  if (live_ || unwritten_.size() >= batch_bytes) flush();
}

void TraceWriter::flush() { file_.append(std::exchange(unwritten_, {})); }

void merge_traces(const std::vector<std::pair<std::string, std::filesystem::path>>& runs,
                  const std::filesystem::path& merged) {
  std::map<std::string, std::size_t> columns;
  std::vector<std::vector<std::size_t>> places;  // of each run's columns
  std::string text = "scenario";
  std::string line;
  for (const auto& run : runs) {
    std::ifstream trace(run.second);
    std::getline(trace, line);
    places.emplace_back();
    for (const std::string& cell : heading_cells(line)) {
      const auto [column, is_new] = columns.emplace(cell, columns.size());
      if (is_new) text += ',' + cell;
      places.back().push_back(column->second);
    }
  }
  platform::OutputFile file(merged);
  text += '\n';
  for (std::size_t i = 0; i < runs.size(); ++i) {
    std::ifstream trace(runs[i].second);
    for (std::getline(trace, line); std::getline(trace, line); text += '\n') {
      if (text.size() >= batch_bytes) file.append(std::exchange(text, {}));
      std::vector<std::string_view> row(columns.size());
      const std::vector<std::string_view> cells = split(line, ',');
      for (std::size_t j = 0; j < std::min(cells.size(), places[i].size()); ++j)
        row[places[i][j]] = cells[j];
      text += csv_text(runs[i].first);
      for (const std::string_view cell : row) text.append(",").append(cell);
    }
  }
  file.append(text);
}

}  // namespace zonetwin::sim
