#include "thermal_model/fit/recording.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace zonetwin::thermal {
namespace {

constexpr double intervals_per_gap = 10;
constexpr double most_gaps = 200;  // so that a log written in bursts is not all gaps
constexpr double least_move = 0.02;

}  // namespace

double ZoneRecord::first_c() const {
  return *std::find_if(temperature_c.begin(), temperature_c.end(),
                       [](double value) { return !std::isnan(value); });
}

double ZoneRecord::mean_c() const {
  double sum = 0;
  double count = 0;
  for (const double value : temperature_c) {
    if (std::isnan(value)) continue;
    sum += value;
    ++count;
  }
  return sum / count;
}

double ZoneRecord::lowest_c() const {
  return std::accumulate(temperature_c.begin(), temperature_c.end(), first_c(),
                         [](double a, double b) { return std::fmin(a, b); });
}

double ZoneRecord::highest_c() const {
  return std::accumulate(temperature_c.begin(), temperature_c.end(), first_c(),
                         [](double a, double b) { return std::fmax(a, b); });
}

bool ZoneRecord::heats() const { return *std::max_element(output.begin(), output.end() - 1) > 0; }
bool ZoneRecord::cools() const { return *std::min_element(output.begin(), output.end() - 1) < 0; }

bool ZoneRecord::moves() const {
  const auto [low, high] = std::minmax_element(output.begin(), output.end() - 1);
  return *high - *low >= least_move;
}

double Recording::interval_s() const {
  std::vector<double> intervals_s;
  for (std::size_t row = 1; row < time_s.size(); ++row) {
    if (time_s[row] > time_s[row - 1]) intervals_s.push_back(time_s[row] - time_s[row - 1]);
  }
  return median(std::move(intervals_s));
}

std::vector<std::size_t> Recording::rows_after_gaps() const {
  const double gap_s = std::max(intervals_per_gap * interval_s(), duration_s() / most_gaps);
  std::vector<std::size_t> rows;
  for (std::size_t row = 1; row < time_s.size(); ++row) {
    if (time_s[row] - time_s[row - 1] > gap_s) rows.push_back(row);
  }
  return rows;
}

std::optional<Recording> Recording::between(double from_s, double to_s) const {
  const auto first = std::ranges::lower_bound(time_s, from_s) - time_s.begin();
  const auto end = std::max(first, std::ranges::upper_bound(time_s, to_s) - time_s.begin());
  const auto part_of = [&](const std::vector<double>& rows) {
    return std::vector(rows.begin() + first, rows.begin() + end);
  };
  Recording part{.time_s = part_of(time_s), .room_c = room_c};
  for (double& time : part.time_s) time -= time_s[first];
  for (const std::vector<double>& input : process) part.process.push_back(part_of(input));
  for (const ZoneRecord& zone : zones) {
    part.zones.push_back({part_of(zone.output), part_of(zone.temperature_c)});
    const std::size_t readings = std::ranges::count_if(part.zones.back().temperature_c,
                                                       [](double c) { return !std::isnan(c); });
    if (readings < fewest_readings || part.duration_s() < 1) return std::nullopt;
  }
  return part;
}

bool in_any(std::span<const Recording> logs, int zone, bool (ZoneRecord::*holds)() const) {
  return std::ranges::any_of(logs,
                             [&](const Recording& log) { return (log.zones[zone].*holds)(); });
}

OutputSteps::OutputSteps(const Recording& recording, double step_s, double lead_s)
    : recording_(&recording),
      step_s_(step_s),
      lead_s_(lead_s),
      heating_(recording.zones.size()),
      cooling_(recording.zones.size()),
      levels_(recording.process.size()) {}

void OutputSteps::next() {
  const std::vector<double>& time_s = recording_->time_s;
  std::fill(heating_.begin(), heating_.end(), 0);
  std::fill(cooling_.begin(), cooling_.end(), 0);
  std::fill(levels_.begin(), levels_.end(), 0);
  double from_s = steps_ * step_s_ + lead_s_;
  const double end_s = ++steps_ * step_s_ + lead_s_;
  while (from_s < end_s) {
    while (row_ + 1 < time_s.size() && time_s[row_ + 1] <= from_s) ++row_;
    const double to_s = row_ + 1 < time_s.size() ? std::min(time_s[row_ + 1], end_s) : end_s;
    const double share = (to_s - from_s) / step_s_;
    for (std::size_t zone = 0; zone < heating_.size(); ++zone) {
      const double output = recording_->zones[zone].output[row_];
      (output > 0 ? heating_ : cooling_)[zone] += std::abs(output) * share;
    }
    for (std::size_t input = 0; input < levels_.size(); ++input)
      levels_[input] += recording_->process[input][row_] * share;
    from_s = to_s;
  }
}

double median(std::vector<double> values) {
  const auto middle = values.begin() + values.size() / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace zonetwin::thermal
