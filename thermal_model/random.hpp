// A small seeded generator (SplitMix64). Unlike the distributions of <random>, it gives the same
// numbers with every standard library.
#pragma once

#include <cstdint>

namespace zonetwin::thermal {

class Random {
 public:
  // Streams of one seed are independent, so one user's draws do not shift another's.
  explicit Random(std::uint64_t seed = 0, std::uint64_t stream = 0) : state_(seed) {
    state_ = next() ^ stream;
    state_ = next();
  }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  // In [0, 1).
  double uniform() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
  // In [low, high].
  int between(int low, int high) { return low + static_cast<int>(uniform() * (high - low + 1)); }
  bool chance(double probability) { return uniform() < probability; }

  // Mean 0 and deviation 1, bounded at 6.
  double normal() {
    double sum = -6;
    for (int i = 0; i < 12; ++i) sum += uniform();
    return sum;
  }

 private:
  std::uint64_t state_;
};

}  // namespace zonetwin::thermal
