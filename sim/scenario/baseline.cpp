#include "sim/scenario/baseline.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "sim/io/csv/csv.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/scenario/trace.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::string_view way_out = "write it with --update-baselines";

std::string show(double value) { return format_value(ValueType::real, value); }

// Where the time and each traced value are, in whatever order a spreadsheet has left them.
std::vector<std::size_t> find_columns(const Csv& csv, const TraceSpec& trace) {
  const auto plain = [](std::string_view name) {
    return name.substr(name.starts_with('\'') ? 1 : 0);
  };
  std::multimap<std::string_view, std::size_t> named;
  for (std::size_t i = 0; !csv.rows().empty() && i < csv.rows().front().cells.size(); ++i) {
    if (!csv.rows().front().cells[i].empty()) named.emplace(plain(csv.rows().front().cells[i]), i);
  }
  const auto fail = [&](std::string_view what, std::string_view name) {
    throw InputError(
        fmt::format("{}:1: the baseline has other columns than the scenario traces: {} {}; {}",
                    csv.name(), what, in_quotes(name), way_out));
  };
  const Csv heading(trace_heading(trace), "");
  std::vector<std::size_t> columns;
  for (const std::string_view name : heading.rows().front().cells) {
    const auto found = named.lower_bound(plain(name));
    if (found == named.end() || found->first != plain(name)) fail("it lacks", name);
    columns.push_back(found->second);
    named.erase(found);
  }
  if (!named.empty()) fail("it also has", named.begin()->first);
  return columns;
}

// The mark that groups digits, as in "2.000" for a whole number, or for a time after 999.
char group_mark(const Csv& csv, const std::vector<std::size_t>& columns, const TraceSpec& trace) {
  double before_s = 0;
  for (auto row = csv.rows().begin() + 1; row != csv.rows().end(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Number number = parse_number(row->cell(columns[i])).value_or(Number());
      const bool groups = i == 0 ? number.value < std::exchange(before_s, number.value)
                                 : trace.values[i - 1].type == ValueType::integer;
      if (groups && number.doubtful_mark != 0) return number.doubtful_mark;
    }
  }
  return 0;
}

// The one that a cell proves, or else the one that does not group. Between commas, it is a point.
char decimal_mark(const Csv& csv, const std::vector<std::size_t>& columns, const TraceSpec& trace) {
  for (auto row = csv.rows().begin() + 1; row != csv.rows().end(); ++row) {
    for (const std::string_view cell : row->cells) {
      const std::optional<Number> number = parse_number(cell);
      if (number && number->decimal != 0) return number->decimal;
    }
  }
  if (csv.separator() == ',') return '.';
  const char groups = group_mark(csv, columns, trace);
  return groups == 0 ? '\0' : groups == '.' ? ',' : '.';
}

}  // namespace

std::vector<std::vector<double>> read_baseline_rows(const std::filesystem::path& file,
                                                    const TraceSpec& trace) {
  if (!std::filesystem::exists(file))
    throw InputError(fmt::format("{}: there is no baseline; {}", file.string(), way_out));
  const Csv csv = Csv::read(file);
  const std::vector<std::size_t> columns = find_columns(csv, trace);
  const char mark = decimal_mark(csv, columns, trace);
  std::vector<std::vector<double>> rows;
  for (auto row = csv.rows().begin() + 1; row != csv.rows().end(); ++row) {
    std::vector<double>& numbers = rows.emplace_back();
    for (const std::size_t column : columns) {
      const std::optional<Number> number = parse_number(row->cell(column));
      if (!number || !number->unit.empty())
        csv.fail(*row, fmt::format("{} in column {} is not a number", in_quotes(row->cell(column)),
                                   column + 1));
      numbers.push_back(number->resolved(mark));
    }
  }
  return rows;
}

BaselineCheck::BaselineCheck(const Scenario& scenario, Player& player)
    : trace_(scenario.trace), spec_(*scenario.baseline), player_(player), rows_(spec_.rows) {}

void BaselineCheck::diverge(const Twin& twin, const std::string& path, std::string expected,
                            std::string actual) {
  player_.fail(make_failure(
      twin, fmt::format("{} first diverges from the baseline {}", path, spec_.file.string()),
      std::move(expected), std::move(actual)));
}

void BaselineCheck::on_tick(const Twin& twin) {
  if (twin.now() % trace_.every == 0) compare(twin);
}

void BaselineCheck::compare(const Twin& twin) {
  if (player_.failure()) return;
  const double time_s = to_seconds(twin.now());
  if (next_ == rows_.size()) return diverge(twin, "time_s", "the end of the run", show(time_s));
  const std::vector<double>& row = rows_[next_++];
  if (std::abs(row[0] - time_s) > Condition::slack)
    return diverge(twin, "time_s", show(row[0]), show(time_s));
  for (std::size_t i = 0; i < trace_.values.size(); ++i) {
    const double actual = traced_value(trace_.values[i], twin);
    if (std::abs(actual - row[i + 1]) <= spec_.tolerances[i] + Condition::slack) continue;
    return diverge(twin, trace_.values[i].path,
                   fmt::format("{} ± {}", show(row[i + 1]), show(spec_.tolerances[i])),
                   show(actual));
  }
}

void BaselineCheck::finish(const Twin& twin) {
  // On the trace's grid the end has a second row, since steps may follow the last tick. Baselines
  // of version 0.1.0 lack it.
  const bool has_end_row = next_ + 1 == rows_.size() &&
                           std::abs(rows_.back()[0] - to_seconds(twin.now())) <= Condition::slack;
  if (twin.now() % trace_.every != 0 || has_end_row) compare(twin);
  if (next_ < rows_.size())
    diverge(twin, "time_s", fmt::format("a run up to {}", show(rows_.back()[0])),
            show(to_seconds(twin.now())));
}

}  // namespace zonetwin::sim
