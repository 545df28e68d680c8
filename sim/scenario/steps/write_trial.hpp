// Tries writes on copies of the devices, to see whether they would be taken.
#pragma once

#include <map>

#include "sim/scenario/steps/bench.hpp"

namespace zonetwin::sim {

class WriteTrial {
 public:
  explicit WriteTrial(const Bench& bench) : bench_(bench) {}

  // Throws InputError at the first that is refused.
  void write(const step::Set& set);
  int zone_count(int device) const;
  // Freeing many copies takes time too.
  void end();

 private:
  struct Copy {
    core::Controller controller;
    core::Cabinet cabinet;
  };

  const Bench& bench_;
  std::map<int, Copy> copies_;
};

}  // namespace zonetwin::sim
