// Control quality over a window of time, gathered tick by tick in constant memory.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "sim/io/quantities.hpp"

namespace zonetwin::sim {

struct Quality {
  Quality(double start, double target_value, double band_width);

  // The value after the next tick, and how far apart all values of its key were then.
  void add(double value, double spread);

  double first;
  double target;
  double band;
  double last;
  Ticks ticks = 0;
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -std::numeric_limits<double>::infinity();
  double sum = 0;
  double error_sum = 0;
  double widest_spread = 0;
  std::optional<Ticks> at_10_pct;  // of the way from the first value to the target
  std::optional<Ticks> at_90_pct;
  Ticks last_outside = 0;  // the band
};

struct Metric {
  std::string_view name;
  bool needs_target;
  double (*of)(const Quality&);  // infinite for what never happened
};

std::span<const Metric> metrics();

}  // namespace zonetwin::sim
