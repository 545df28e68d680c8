// A line plot over time, as an SVG element to put into a page.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace zonetwin::sim {

struct Series {
  std::string name;                // for the legend; empty leaves it out
  std::span<const double> time_s;  // rising
  std::span<const double> values;  // one per time; NaN breaks the line
  bool dashed = false;
  bool held = false;  // each value lasts until the next, so the line is a staircase
  int colour = -1;    // in the palette. Unset: the next one, or if dashed that of the series before
};

struct Marker {
  double time_s = 0;
  std::string label;
};

struct Plot {
  std::string unit;  // the label of the vertical axis
  std::vector<Series> series;
  std::vector<Marker> markers;  // vertical lines
  int width = 960;
  int height = 260;  // without the legend
};

// All texts are escaped. A long series is thinned to the extremes of each pixel column, so the
// size is bounded and no peak is lost.
std::string plot_svg(const Plot& plot);

}  // namespace zonetwin::sim
