// The mean output under on/off control, from whole switching cycles. A lag of a minute would only
// show where in its cycle the zone is.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace zonetwin::core {

class CycleMean {
 public:
  // A cycle runs from one switching off to the next. When one ends, this gives the middle one of
  // the last three means, so that a single disturbed cycle does not count.
  std::optional<double> step(bool is_on, double pct, int elapsed_ticks) {
    std::optional<double> middle;
    if (std::exchange(was_on_, is_on) && !is_on) {
      if (std::exchange(has_begun_, true)) middle = end_cycle();
      sum_ = ticks_ = 0;
    }
    sum_ += pct * elapsed_ticks;
    ticks_ += elapsed_ticks;
    return middle;
  }

  // Whether the present cycle is still like the last.
  bool cycles() const { return period_ticks_ > 0 && ticks_ <= most_growth * period_ticks_; }

 private:
  static constexpr double most_growth = 3;

  double end_cycle() {
    const double mean = sum_ / ticks_;
    if (std::exchange(period_ticks_, ticks_) == 0) earlier_.fill(mean);
    const auto [low, high] = std::minmax({earlier_[0], earlier_[1]});
    earlier_ = {mean, earlier_[0]};
    return std::clamp(mean, low, high);
  }

  bool was_on_ = false;
  bool has_begun_ = false;
  double sum_ = 0;
  double ticks_ = 0;
  double period_ticks_ = 0;
  std::array<double, 2> earlier_{};
};

}  // namespace zonetwin::core
