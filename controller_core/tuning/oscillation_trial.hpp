// Switches the heater around a level, and reads the process from the second oscillation.
#pragma once

#include <optional>

#include "controller_core/tuning/step_trial.hpp"

namespace zonetwin::core {

class OscillationTrial {
 public:
  std::optional<Response> step(double above_level_k, double elapsed_s);

  bool heating() const { return switches_ % 2 == 1; }
  bool has_run() const { return switches_ > 0; }

 private:
  int switches_ = 0;
  double since_switch_s_ = 0;
  // How far and for how long the temperature ran on after the last switch.
  double run_on_k_ = 0;
  double run_on_s_ = 0;
  Response sum_;
};

}  // namespace zonetwin::core
