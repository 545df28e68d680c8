// One plot of a run. It owns its numbers, and keeps its labels clear of its lines.
#pragma once

#include <deque>
#include <optional>

#include "sim/commands/run/report/track.hpp"
#include "sim/io/html/plot.hpp"

namespace zonetwin::sim {

class Drawing {
 public:
  Drawing(std::string unit, int width, int height);

  // `style` is a series without numbers. No points make no series.
  void add(Track::Points points, Series style);
  // An actual value. The top of the wire range, which a broken sensor reads, becomes a gap, as it
  // would flatten all else.
  void add_reading(Track::Points points, Series style);
  void mark_failure(double time_s) { failure_s_ = time_s; }

  // Ends the drawing. Plots with the same `end_s` have the same time axis.
  std::string svg(std::vector<Marker> markers, double end_s);

 private:
  Plot plot_;
  std::deque<Track::Points> points_;
  std::optional<double> failure_s_;
};

}  // namespace zonetwin::sim
