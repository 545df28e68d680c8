// RapidCheck within Catch2, with the same cases in every run unless RC_PARAMS says otherwise.
#pragma once

#include <rapidcheck.h>

#include <cstdlib>

#include "tests/support/catch.hpp"

namespace zonetwin::test {

template <class Property>
void for_all(const std::string& claim, Property property) {
  setenv("RC_PARAMS", "seed=1", 0);
  CHECK(rc::check(claim, property));
}

// Draws evenly from the whole range, both ends included, already in the first cases.
inline int any_in(int min, int max) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(min, max + 1));
}

}  // namespace zonetwin::test
