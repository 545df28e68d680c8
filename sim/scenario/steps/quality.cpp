#include "sim/scenario/steps/quality.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace zonetwin::sim {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

double overshoot(const Quality& q) {
  return std::max(q.first <= q.target ? q.highest - q.target : q.target - q.lowest, 0.0);
}
double rise_time_s(const Quality& q) {
  return q.at_90_pct ? to_seconds(*q.at_90_pct - *q.at_10_pct) : never;
}
double settling_time_s(const Quality& q) {
  return q.last_outside < q.ticks ? to_seconds(q.last_outside) : never;
}

constexpr std::array<Metric, 11> all_metrics{{
    {"overshoot", true, overshoot},
    {"rise_time_s", true, rise_time_s},
    {"settling_time_s", true, settling_time_s},
    {"integral_error", true, [](const Quality& q) { return q.error_sum / ticks_per_second; }},
    {"ripple", false, [](const Quality& q) { return q.highest - q.lowest; }},
    {"mean", false, [](const Quality& q) { return q.sum / static_cast<double>(q.ticks); }},
    {"lowest", false, [](const Quality& q) { return q.lowest; }},
    {"peak", false, [](const Quality& q) { return q.highest; }},
    {"integral", false, [](const Quality& q) { return q.sum / ticks_per_second; }},
    {"change", false, [](const Quality& q) { return q.last - q.first; }},
    {"spread", false, [](const Quality& q) { return q.widest_spread; }},
}};

}  // namespace

Quality::Quality(double start, double target_value, double band_width)
    : first(start), target(target_value), band(band_width), last(start) {}

void Quality::add(double value, double spread) {
  ++ticks;
  last = value;
  lowest = std::min(lowest, value);
  highest = std::max(highest, value);
  sum += value;
  error_sum += std::abs(value - target);
  widest_spread = std::max(widest_spread, spread);
  const double progress = target == first ? 1 : (value - first) / (target - first);
  if (!at_10_pct && progress >= 0.1) at_10_pct = ticks;
  if (!at_90_pct && progress >= 0.9) at_90_pct = ticks;
  if (std::abs(value - target) > band + 1e-9) last_outside = ticks;
}

std::span<const Metric> metrics() { return all_metrics; }

}  // namespace zonetwin::sim
