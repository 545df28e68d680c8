// The signals that cross a controller's terminals in every tick. They are all that it knows of
// heat.
#pragma once

#include <array>
#include <cstdint>

namespace zonetwin::core {

inline constexpr int ticks_per_second = 10;
inline constexpr int slots_per_tick = 10;

// A bit for each 10 ms of a tick in which an output is on.
using Slots = std::uint16_t;
inline constexpr Slots all_slots = (1U << slots_per_tick) - 1;

inline constexpr int module_addresses = 15;
inline constexpr int inputs_per_module = 16;
inline constexpr int outputs_per_module = 32;

// The arrays below are indexed by ModuleMap::index. Nothing is ever wired to index 0.
inline constexpr int no_terminal = 0;
inline constexpr int supply_transformer = module_addresses * inputs_per_module + 1;

enum class Quantity : std::uint8_t { open, millivolt, ohm, volt, milliamp };

struct AnalogInput {
  double value = 0;
  Quantity quantity = Quantity::open;
};

// The lowest and the highest current among the slots of the last tick.
struct CurrentInput {
  double lowest_a = 0;
  double highest_a = 0;
};

struct Inputs {
  std::array<AnalogInput, module_addresses * inputs_per_module + 1> analog{};
  std::array<CurrentInput, supply_transformer + 1> current{};
};

using Outputs = std::array<Slots, module_addresses * outputs_per_module + 1>;

}  // namespace zonetwin::core
