// Puts a rail's devices on another machine.
#pragma once

#include "sim/rail/rail.hpp"
#include "thermal_model/random.hpp"

namespace zonetwin::sim {

// Anything from nozzles that rise by 10 K/s to manifolds that take an hour, with noise, dead time,
// coupling and shared transformers. Sensors and all other wires stay as they are.
Rail with_drawn_plant(const Rail& rail, thermal::Random& random);

}  // namespace zonetwin::sim
