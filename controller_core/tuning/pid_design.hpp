// From a process to PID values, and whether such values would control a process.
#pragma once

#include "controller_core/tuning/step_trial.hpp"

namespace zonetwin::core {

struct Tuning {
  bool cooling = false;  // which side the values are for
  double band_k = 0;
  double reset_s = 0;
  double rate_s = 0;
  double ramp_s_per_k = 0;  // not 0 where PI with a ramp suits the process better than PID
};

// What the parameters of one side can hold.
struct TuningLimits {
  double band_step_k = 1;
  double band_k = 0;
  double reset_s = 0;
  double rate_s = 0;
};

// `process` is for an output of 100 %.
Tuning design_pid(const Response& process);

bool fits(const Tuning& tuning, const TuningLimits& limits);
// Of the values as the parameters would hold them. `period_s` is that of control.
bool is_stable(const Tuning& tuning, const TuningLimits& limits, const Response& process,
               double period_s);

}  // namespace zonetwin::core
