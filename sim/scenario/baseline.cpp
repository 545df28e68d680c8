#include "sim/scenario/baseline.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "sim/io/csv/csv.hpp"
#include "sim/scenario/trace.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::string_view way_out = "write it with --update-baselines";

std::string show(double value) { return format_value(ValueType::real, value); }

}  // namespace

std::vector<std::vector<double>> read_baseline_rows(const std::filesystem::path& file,
                                                    const TraceSpec& trace) {
  if (!std::filesystem::exists(file))
    throw InputError(fmt::format("{}: there is no baseline; {}", file.string(), way_out));
  const Csv csv = Csv::read(file);
  const Csv heading(trace_heading(trace), "");
  if (csv.rows().empty() || csv.rows().front().cells != heading.rows().front().cells) {
    throw InputError(
        fmt::format("{}:1: the baseline has other columns than the scenario traces; {}",
                    file.string(), way_out));
  }
  std::vector<std::vector<double>> rows;
  for (auto row = csv.rows().begin() + 1; row != csv.rows().end(); ++row) {
    std::vector<double>& numbers = rows.emplace_back(trace.values.size() + 1);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const std::string_view cell = row->cell(i);
      const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), numbers[i]);
      if (error != std::errc() || end != cell.data() + cell.size() || !std::isfinite(numbers[i])) {
        csv.fail(*row, fmt::format("{} in column {} is not a number", in_quotes(cell), i + 1));
      }
    }
  }
  return rows;
}

BaselineCheck::BaselineCheck(const Scenario& scenario, Player& player)
    : trace_(scenario.trace),
      spec_(*scenario.baseline),
      player_(player),
      rows_(read_baseline_rows(spec_.file, trace_)) {}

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
  if (twin.now() % trace_.every != 0) compare(twin);
  if (next_ < rows_.size())
    diverge(twin, "time_s", fmt::format("a run up to {}", show(rows_.back()[0])),
            show(to_seconds(twin.now())));
}

}  // namespace zonetwin::sim
