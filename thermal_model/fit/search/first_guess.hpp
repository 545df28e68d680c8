// Starting values for the fit, from a linear regression of each zone's heat balance.
#pragma once

#include <vector>

#include "thermal_model/fit/recording.hpp"

namespace zonetwin::thermal {

// dT/dt = rise · output(t − delay) − (T − ambient) / time constant
struct ZoneGuess {
  double rise_k_per_s = 0;
  double time_constant_s = 0;
  double delay_s = 0;
};

// All values are positive. Each zone takes the log in which it moves most. One that shows no
// response to its heater gets the others' median.
std::vector<ZoneGuess> first_guess(std::span<const Recording> logs,
                                   std::span<const double> ambient_c);

}  // namespace zonetwin::thermal
