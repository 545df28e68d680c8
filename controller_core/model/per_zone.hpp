// What every zone needs in every tick is kept as one array for each quantity, so that the compiler
// can work on several zones at once.
//
// A class with a plural name, such as `Ramps`, holds such arrays, and its functions take the zone
// first. Those that the tick calls for all zones have no branches: they choose with `pick`,
// join tests with `&` and `|`, and always store.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace zonetwin::core {

inline constexpr int max_zones = 120;

// The loops take zones by eights, since single ones cost more. Those that fill up the last eight
// are idle: off, and wired to nothing.
constexpr int with_idle_zones(int count) { return (count + 7) & ~7; }
static_assert(with_idle_zones(max_zones) == max_zones);

template <class Value>
struct alignas(64) PerZone : std::array<Value, max_zones> {};

// 0 or 1. It is as wide as the numbers beside it, which a `bool` is not.
using Flag = std::int32_t;

// `test ? yes : no`, in a form that the compiler cannot turn into a branch or a masked store.
template <class Value>
Value pick(bool test, Value yes, std::type_identity_t<Value> no) {
  using Bits = std::conditional_t<sizeof(Value) == 8, std::int64_t, std::int32_t>;
  const Bits mask = -static_cast<Bits>(test);
  return std::bit_cast<Value>((std::bit_cast<Bits>(yes) & mask) |
                              (std::bit_cast<Bits>(no) & ~mask));
}

}  // namespace zonetwin::core
