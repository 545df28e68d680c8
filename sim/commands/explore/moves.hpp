// Random steps for a campaign: settings, inputs, faults and waits.
#pragma once

#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

// A step as JSON text, or else a wait, which shrinking can shorten.
struct Move {
  std::string step;
  Ticks wait = 0;

  std::string text() const;
};

// The twin may still refuse it.
Move random_move(const Twin& twin, thermal::Random& random);

}  // namespace zonetwin::sim
