// What a column's name says about it, in English or German.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim {

enum class ColumnKind : std::uint8_t { other, time, output, temperature, process, ambient };

struct ColumnMeaning {
  ColumnKind kind = ColumnKind::other;  // setpoints, currents and flags are `other`
  std::vector<std::string> zone;        // the words that are left: "die" of "Die temp (°C)"
  std::vector<int> numbers;
};

std::vector<ColumnMeaning> meanings_of(const std::vector<std::string>& names);

}  // namespace zonetwin::sim
