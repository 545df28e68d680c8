// Delays a sampled signal by any number of steps, whole or not, and keeps its sum.
#pragma once

#include <cstddef>
#include <vector>

namespace zonetwin::thermal {

class DelayLine {
 public:
  // `before` is what the signal was until now.
  explicit DelayLine(double steps, double before = 0)
      : past_(static_cast<std::size_t>(steps) + 2, before),
        fraction_(steps - static_cast<double>(past_.size() - 2)) {}

  double pass(double value) {
    past_[newest_] = value;
    newest_ = after(newest_);
    return fraction_ * past_[newest_] + (1 - fraction_) * past_[after(newest_)];
  }

 private:
  std::size_t after(std::size_t at) const { return at + 1 == past_.size() ? 0 : at + 1; }

  std::vector<double> past_;
  double fraction_;
  std::size_t newest_ = 0;
};

}  // namespace zonetwin::thermal
