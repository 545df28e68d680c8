// The loops of the tick. Only source files include this. All but the last take in the idle zones.
#pragma once

#include "controller_core/model/per_zone.hpp"

namespace zonetwin::core {

// `step` must touch nothing of another zone.
template <class Step>
void for_all_zones(int count, Step step) {
  const int end = with_idle_zones(count);
#pragma omp simd
  for (int zone = 0; zone < end; ++zone) step(zone);
}

// For steps that reach into a table or a terminal, which no instruction does for several at once.
template <class Step>
void zone_by_zone(int count, Step step) {
  const int end = with_idle_zones(count);
#pragma GCC unroll 4
  for (int zone = 0; zone < end; ++zone) step(zone);
}

// The OR of what `test` gives.
template <class Test>
unsigned any_zone(int count, Test test) {
  unsigned found = 0;
  const int end = with_idle_zones(count);
  for (int zone = 0; zone < end; ++zone) found |= test(zone);
  return found;
}

// For work that few zones have, and that may branch.
template <class Test, class Step>
void for_zones_where(int count, Test test, Step step) {
  if (any_zone(count, test) == 0) return;
  for (int zone = 0; zone < count; ++zone) {
    if (test(zone)) step(zone);
  }
}

}  // namespace zonetwin::core
