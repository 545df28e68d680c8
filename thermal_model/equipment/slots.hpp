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

// Unlike std::popcount, this works on many at once with any instruction set.
constexpr Slots count_slots(Slots slots) {
  const Slots pairs = slots - (slots >> 1U & 0x5555U);
  const Slots nibbles = (pairs & 0x3333U) + (pairs >> 2U & 0x3333U);
  const Slots bytes = (nibbles + (nibbles >> 4U)) & 0x0F0FU;
  return (bytes + (bytes >> 8U)) & 0x1FU;
}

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
