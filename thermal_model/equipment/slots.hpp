// A tick lasts 100 ms and has ten slots. A switch reports those that it was on in, a bit each.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace zonetwin::thermal {

using Slots = std::uint16_t;

inline constexpr double tick_s = 0.1;
inline constexpr int slots_per_tick = 10;
inline constexpr Slots all_slots = (1U << slots_per_tick) - 1;

// A table, because baseline x86-64 has no instruction that counts bits.
inline constexpr auto slot_counts = [] {
  std::array<std::uint8_t, all_slots + 1> counts{};
  for (unsigned slots = 0; slots <= all_slots; ++slots) counts[slots] = std::popcount(slots);
  return counts;
}();

// Adds up currents or powers that are switched in slots.
class SlotSum {
 public:
  void add(Slots on, double amount) {
    if (on == all_slots) {
      steady_ += amount;
      return;
    }
    for (; on != 0; on &= on - 1) pulsed_[std::countr_zero(on)] += amount;
  }

  double lowest() const { return steady_ + *std::min_element(pulsed_.begin(), pulsed_.end()); }
  double highest() const { return steady_ + *std::max_element(pulsed_.begin(), pulsed_.end()); }

 private:
  double steady_ = 0;
  std::array<double, slots_per_tick> pulsed_{};
};

}  // namespace zonetwin::thermal
