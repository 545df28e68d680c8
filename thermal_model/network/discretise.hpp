// The exact step of one body on its own, for inputs that are constant over the step.
#pragma once

#include <array>

#include "thermal_model/network/body.hpp"

namespace zonetwin::thermal {

// Rows: the change of the heater's, mass's and sensor's temperature in one step.
// Columns: those three temperatures above ambient, watts into the heater, watts into the mass.
using Increments = std::array<std::array<double, 5>, 3>;

Increments discretise(const Body& body, double step_s);

}  // namespace zonetwin::thermal
