// Random steps for a campaign: settings, inputs, faults and waits.
#pragma once

#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

// A step as JSON text, or else a wait, which shrinking can shorten.
struct Move {
  std::string step;
  Ticks wait = 0;
  bool essential = false;  // the checks rely on it, so shrinking keeps it

  std::string text() const;
};

template <class List>
const auto& pick(const List& list, thermal::Random& random) {
  return list[random.between(0, static_cast<int>(list.size()) - 1)];
}

// Any value in any setting, input or fault. The twin may still refuse it.
Move random_move(const Twin& twin, thermal::Random& random);

}  // namespace zonetwin::sim
