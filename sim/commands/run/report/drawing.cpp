#include "sim/commands/run/report/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace zonetwin::sim {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
constexpr double broken_reading = 999;
constexpr int failure_colour = 6;
constexpr int label_px = 17;
constexpr int frame_px = 34;  // of a plot's height, what is above and below its lines
constexpr int most_label_rows = 3;

}  // namespace

Drawing::Drawing(std::string unit, int width, int height)
    : plot_{std::move(unit), {}, {}, width, height} {}

void Drawing::add(Track::Points points, Series style) {
  if (points.values.empty()) return;
  const Track::Points& kept = points_.emplace_back(std::move(points));
  style.time_s = kept.time_s;
  style.values = kept.values;
  plot_.series.push_back(std::move(style));
}

void Drawing::add_reading(Track::Points points, Series style) {
  bool has_gap = false;
  for (std::size_t i = 0; i < points.values.size(); ++i) {
    if (points.values[i] < broken_reading || points.values[i] >= broken_reading + 1) continue;
    points.values[i] = no_value;
    has_gap = true;
    // A gap's ends share their pixels with readings, which would be joined.
    if (i > 0 && std::isnan(points.values[i - 1]))
      points.time_s[i] = (points.time_s[i - 1] + points.time_s[i]) / 2;
  }
  if (has_gap && !style.dashed) style.name += " (gap: 999)";
  add(std::move(points), std::move(style));
}

std::string Drawing::svg(std::vector<Marker> markers, double end_s) {
  double low = no_value;
  double high = no_value;
  for (const Track::Points& points : points_) {
    for (const double value : points.values) {
      low = std::fmin(low, value);
      high = std::fmax(high, value);
    }
  }
  if (!(high > low)) high = low + 1;
  const auto labels = static_cast<int>(
      std::ranges::count_if(markers, [](const Marker& marker) { return !marker.label.empty(); }));
  const int room_px = label_px * std::min(labels, most_label_rows);
  const double top = high + (high - low) * room_px / (plot_.height - frame_px);
  plot_.height += room_px;

  // These two draw nothing; they stretch the axes.
  add({{0, 1.01 * std::max(end_s, 1.0)}, {no_value, no_value}}, {});
  add({{}, {top}}, {});
  if (failure_s_) {
    add({{*failure_s_, *failure_s_}, {low, top}}, {.colour = failure_colour});
    // Beneath the value that failed, which may jump at just this time.
    std::rotate(plot_.series.begin(), plot_.series.end() - 1, plot_.series.end());
  }
  plot_.markers = std::move(markers);
  return plot_svg(plot_);
}

}  // namespace zonetwin::sim
