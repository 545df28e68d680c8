// What every zone needs in every tick is kept as one array for each quantity, so that the compiler
// can work on several zones at once.
//
// A class with a plural name, such as `Ramps`, holds such arrays, and its functions take the zone
// first. Those that the tick calls for all zones have no branches: they load what they may need,
// choose with `?:`, join tests with `&` and `|`, and always store.
#pragma once

#include <array>
#include <cstdint>

namespace zonetwin::core {

inline constexpr int max_zones = 120;

template <class Value>
struct alignas(32) PerZone : std::array<Value, max_zones> {};

// 0 or 1. It is as wide as the numbers beside it, which a `bool` is not.
using Flag = std::int32_t;

}  // namespace zonetwin::core
