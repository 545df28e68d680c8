// Watches the answer to a step of the output until its slope stops growing, and finds the tangent.
#pragma once

#include <optional>

namespace zonetwin::core {

// A process as tuning sees it.
struct Response {
  double rate_k_per_s = 0;  // the steepest slope for the whole step
  double delay_s = 0;
  double lag_s = 0;  // the part of the delay that is known to be no dead time
};

class StepTrial {
 public:
  // `moved_k` is how far the temperature has gone the way that the step drives it.
  std::optional<Response> step(double moved_k, double elapsed_s);

  double steepest_k_per_s() const { return steepest_.rate_k_per_s; }

 private:
  double time_s_ = 0;
  double mark_s_ = 0;
  double mark_k_ = 0;
  Response steepest_;
  int level_stretches_ = 0;
};

}  // namespace zonetwin::core
