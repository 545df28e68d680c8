// One value over a run of any length, in bounded memory.
#pragma once

#include <cstdint>
#include <vector>

namespace zonetwin::sim {

// It keeps the lowest and the highest sample of each slice of time, so no peak is lost, and doubles
// the slices' length whenever there are too many.
class Track {
 public:
  static constexpr std::size_t most_slices = 400;

  struct Points {
    std::vector<double> time_s;
    std::vector<double> values;
  };

  // Ticks must not fall.
  void add(std::int64_t tick, double value);

  // In order of time, from the first sample to the last, without those amid a level stretch.
  Points points() const;
  bool varies() const;

 private:
  struct Sample {
    std::int64_t tick;
    double value;
  };
  struct Slice {
    Sample low;
    Sample high;
  };

  void merge(const Slice& slice);

  std::vector<Slice> slices_;
  std::int64_t slice_ticks_ = 1;
  Sample first_{};
  Sample last_{};
};

}  // namespace zonetwin::sim
