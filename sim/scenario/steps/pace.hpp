// How long work on a bench leaves room for a served twin's buses. Without a server it just runs.
#pragma once

#include <functional>

namespace zonetwin::sim {

class Pace {
 public:
  virtual ~Pace() = default;

  // Whether the buses have waited long enough.
  virtual bool is_out_of_breath() const { return false; }
  // Lets them have their requests answered, if so. The twin must be in order, and may be written
  // to; the clock, other scripts and HTTP wait.
  virtual void breathe() {}
  // Runs work that touches nothing of the live twin, while they go on.
  virtual void run_aside(const std::function<void()>& work) { work(); }
};

}  // namespace zonetwin::sim
