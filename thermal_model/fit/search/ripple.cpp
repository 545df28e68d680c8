#include "thermal_model/fit/search/ripple.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::thermal {
namespace {

constexpr std::size_t most_ripple_rows = 5000;
constexpr std::size_t longest_ripple_rows = 600;
constexpr std::size_t fewest_ripples = 20;
constexpr double least_likeness = 0.5;

// By zone, each reading's bend in the rows in which a process input acts.
std::vector<std::vector<double>> bends_in_production(const Recording& recording) {
  std::vector<std::vector<double>> bends(recording.zones.size());
  for (std::size_t row = 2; row < recording.time_s.size() && bends[0].size() < most_ripple_rows;
       ++row) {
    const auto acts = [&](const std::vector<double>& input) { return input[row] > 0; };
    if (std::ranges::none_of(recording.process, acts)) continue;
    for (std::size_t i = 0; i < bends.size(); ++i) {
      const std::vector<double>& c = recording.zones[i].temperature_c;
      const double bend = c[row] - 2 * c[row - 1] + c[row - 2];
      bends[i].push_back(std::isnan(bend) ? 0 : bend);
    }
  }
  return bends;
}

// How like themselves they are so many rows later. The zones that bend most count most.
double likeness(const std::vector<std::vector<double>>& bends, std::size_t lag) {
  double alike = 0;
  double squares = 1e-9;
  for (const std::vector<double>& zone : bends) {
    for (std::size_t row = lag; row < zone.size(); ++row) {
      alike += zone[row] * zone[row - lag];
      squares += zone[row] * zone[row];
    }
  }
  return alike / squares;
}

std::size_t process_starts(const Recording& recording) {
  std::size_t count = 0;
  for (const std::vector<double>& input : recording.process) {
    for (std::size_t row = 1; row < input.size(); ++row)
      count += input[row - 1] == 0 && input[row] > 0 ? 1 : 0;
  }
  return count;
}

}  // namespace

std::optional<double> unlogged_cycle_s(const Recording& recording) {
  if (process_starts(recording) >= fewest_ripples) return std::nullopt;
  const std::vector<std::vector<double>> bends = bends_in_production(recording);
  std::vector<double> by_lag{1};
  for (std::size_t lag = 1; lag <= std::min(bends[0].size() / fewest_ripples, longest_ripple_rows);
       ++lag)
    by_lag.push_back(likeness(bends, lag));
  // A smooth curve is like itself too, but never unlike in between.
  const auto unlike =
      std::ranges::find_if(by_lag, [](double one) { return one < least_likeness / 2; });
  if (unlike == by_lag.end()) return std::nullopt;
  const double best = *std::max_element(unlike, by_lag.end());
  if (best < least_likeness) return std::nullopt;
  const auto first =
      std::find_if(unlike, by_lag.end(), [&](double one) { return one > 0.9 * best; });
  return static_cast<double>(first - by_lag.begin()) * recording.interval_s();
}

}  // namespace zonetwin::thermal
