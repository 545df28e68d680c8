#include "sim/commands/fit/log/broken_readings.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "sim/rail/load_reader.hpp"
#include "thermal_model/fit/recording.hpp"

namespace zonetwin::sim {
namespace {

constexpr double least_jump_k = 10;
constexpr double typical_changes_per_jump = 20;
constexpr double fastest_k_per_s = 1;

// Readings without a jump between them.
struct Run {
  std::size_t first;
  std::size_t last;
  double low_c;
  double high_c;

  bool level() const { return low_c == high_c; }
};

std::vector<Run> runs_of(std::span<const double> time_s, std::span<const double> values) {
  std::vector<std::size_t> rows;
  std::vector<double> changes_k{0};
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) continue;
    if (!rows.empty()) changes_k.push_back(std::abs(values[row] - values[rows.back()]));
    rows.push_back(row);
  }
  const double jump_k = least_jump_k + typical_changes_per_jump * thermal::median(changes_k);
  std::vector<Run> runs;
  for (const std::size_t row : rows) {
    const double value = values[row];
    if (runs.empty() || std::abs(value - values[runs.back().last]) >
                            jump_k + fastest_k_per_s * (time_s[row] - time_s[runs.back().last])) {
      runs.push_back({row, row, value, value});
    }
    Run& run = runs.back();
    run = {run.first, row, std::min(run.low_c, value), std::max(run.high_c, value)};
  }
  return runs;
}

}  // namespace

void blank_broken_readings(std::span<const double> time_s, std::span<double> temperature_c) {
  const auto blank = [&](const Run& run) {
    std::ranges::fill(temperature_c.subspan(run.first, run.last - run.first + 1), NAN);
  };
  for (double& value : temperature_c) {
    if (value <= coldest_c || value >= hottest_c) value = NAN;
  }
  // Near room temperature the drop to 0 is too small for a jump, but nothing else comes near it.
  if (std::ranges::none_of(temperature_c,
                           [](double c) { return c != 0 && std::abs(c) < least_jump_k; })) {
    std::ranges::replace(temperature_c, 0.0, NAN);
  }
  // First those beyond all live readings: between them, a good reading would look like a dip.
  std::vector<Run> runs = runs_of(time_s, temperature_c);
  double low_c = hottest_c;
  double high_c = coldest_c;
  for (const Run& run : runs) {
    if (run.level()) continue;
    low_c = std::min(low_c, run.low_c - least_jump_k);
    high_c = std::max(high_c, run.high_c + least_jump_k);
  }
  for (const Run& run : runs) {
    if (low_c < high_c && run.level() && (run.low_c < low_c || run.low_c > high_c)) blank(run);
  }
  runs = runs_of(time_s, temperature_c);
  std::vector<Run> peaks;
  for (std::size_t i = 1; i + 1 < runs.size(); ++i) {
    const double into_k = runs[i].low_c - temperature_c[runs[i - 1].last];
    const double out_k = temperature_c[runs[i + 1].first] - runs[i].low_c;
    if (runs[i].level() && into_k * out_k < 0) peaks.push_back(runs[i]);
  }
  std::ranges::for_each(peaks, blank);
}

}  // namespace zonetwin::sim
