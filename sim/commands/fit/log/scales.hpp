// The scales that a column's name or an option states.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim {

struct ValueRange {
  double low = 0;
  double high = 100;

  double share(double value) const { return (value - low) / (high - low); }
};

inline constexpr ValueRange current_loop_ma{4, 20};

// As in "4..20". The ends differ.
std::optional<ValueRange> parse_range(std::string_view text);

// What stands in the brackets at a name's end, or nothing.
std::string_view bracket_of(std::string_view name);

// As in "PWM (0-255)". It begins at 0, or at a signal's live zero.
std::optional<ValueRange> range_in(std::string_view name);

// What one count is worth, as in "Temp [0.1 °C]" or "temp_x10". Otherwise 1.
double factor_in(std::string_view name);

bool are_milliamperes(const std::vector<std::string>& words);

// Whether these values, which are sorted, could be those of a 4 to 20 mA signal.
bool has_live_zero(const std::vector<double>& sorted);

// Without NaN.
std::vector<double> sorted_numbers(std::vector<double> values);

}  // namespace zonetwin::sim
