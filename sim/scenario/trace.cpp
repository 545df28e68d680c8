#include "sim/scenario/trace.hpp"

#include <algorithm>
#include <cmath>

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

std::string merged_rows(std::string_view lines, std::string_view name,
                        const std::vector<std::size_t>& places, std::size_t columns) {
  std::string text;
  for (const std::string_view line : split(lines, '\n')) {
    if (line.empty()) continue;
    std::vector<std::string_view> row(columns);
    const std::vector<std::string_view> cells = split(line, ',');
    for (std::size_t j = 0; j < std::min(cells.size(), places.size()); ++j)
      row[places[j]] = cells[j];
    text += name;
    for (const std::string_view cell : row) text.append(",").append(cell);
    text += '\n';
  }
  return text;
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

TraceWriter::Sink TraceWriter::to_file(const std::filesystem::path& file) {
  return [output = std::make_shared<platform::OutputFile>(file)](std::string_view lines) {
    output->append(lines);
  };
}

TraceWriter::TraceWriter(Sink sink, TraceSpec spec, const Twin& start, bool live)
    : sink_(std::move(sink)),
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

void TraceWriter::flush() { sink_(std::exchange(unwritten_, {})); }

TraceMerger::TraceMerger(std::filesystem::path merged, std::size_t runs)
    : merged_(std::move(merged)), scratch_(merged_), runs_(runs) {}

TraceWriter::Sink TraceMerger::sink_for(std::size_t run) {
  return [this, run](std::string_view lines) {
    const std::lock_guard lock(mutex_);
    runs_[run].push_back({scratch_.append(lines), lines.size()});
  };
}

void TraceMerger::write(const std::vector<std::string>& names) {
  std::map<std::string, std::size_t> columns;
  std::vector<std::vector<std::size_t>> places(runs_.size());  // of each run's columns
  std::string text = "scenario";
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    if (runs_[i].empty()) continue;
    Batch& first = runs_[i].front();
    const std::string lines = scratch_.read(first.offset, first.size);
    const std::size_t heading = lines.find('\n');
    first = {first.offset + heading + 1, first.size - heading - 1};
    for (const std::string& cell : heading_cells(std::string_view(lines).substr(0, heading))) {
      const auto [column, is_new] = columns.emplace(cell, columns.size());
      if (is_new) text += ',' + cell;
      places[i].push_back(column->second);
    }
  }
  platform::OutputFile file(merged_);
  file.append(text + '\n');
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    for (const Batch& batch : runs_[i])
      file.append(merged_rows(scratch_.read(batch.offset, batch.size), csv_text(names[i]),
                              places[i], columns.size()));
  }
}

}  // namespace zonetwin::sim
