// A log may tell that a machine produces, but not when each shot falls. The readings then ripple in
// a way that no input explains, and a fit would bend the lags to the controller's answer.
#pragma once

#include <optional>

#include "thermal_model/fit/recording.hpp"

namespace zonetwin::thermal {

// A whole number of such ripples' periods, if there are any.
std::optional<double> unlogged_cycle_s(const Recording& recording);

}  // namespace zonetwin::thermal
