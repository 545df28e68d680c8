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
  // After this, what depends on a zone's mode or its sensor is left to the run.
  void let_time_pass() { time_has_passed_ = true; }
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
  bool time_has_passed_ = false;
};

}  // namespace zonetwin::sim
