#include "sim/commands/run/report/track.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/io/quantities.hpp"

namespace zonetwin::sim {

void Track::merge(const Slice& slice) {
  if (slices_.empty() || slices_.back().low.tick / slice_ticks_ != slice.low.tick / slice_ticks_) {
    slices_.push_back(slice);
    return;
  }
  Slice& last = slices_.back();
  if (slice.low.value < last.low.value) last.low = slice.low;
  if (slice.high.value > last.high.value) last.high = slice.high;
}

void Track::add(std::int64_t tick, double value) {
  if (!std::isfinite(value)) return;
  last_ = {tick, value};
  if (slices_.empty()) first_ = last_;
  merge({last_, last_});
  while (slices_.size() > most_slices) {
    slice_ticks_ *= 2;
    for (const Slice& slice : std::exchange(slices_, {})) merge(slice);
  }
}

Track::Points Track::points() const {
  Points points;
  const auto put = [&](const Sample& sample) {
    const std::size_t count = points.values.size();
    const double time_s = to_seconds(sample.tick);
    const bool same = count > 0 && points.values.back() == sample.value;
    if (same && (points.time_s.back() == time_s ||
                 (count > 1 && points.values[count - 2] == sample.value))) {
      points.time_s.back() = time_s;
      return;
    }
    points.time_s.push_back(time_s);
    points.values.push_back(sample.value);
  };
  if (slices_.empty()) return points;
  put(first_);
  for (const auto& [low, high] : slices_) {
    put(low.tick <= high.tick ? low : high);
    put(low.tick <= high.tick ? high : low);
  }
  put(last_);
  return points;
}

bool Track::varies() const {
  return std::ranges::any_of(slices_, [&](const Slice& slice) {
    return slice.low.value != first_.value || slice.high.value != first_.value;
  });
}

}  // namespace zonetwin::sim
