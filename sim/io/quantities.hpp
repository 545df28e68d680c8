// The small notations inside files and arguments. Each parser throws InputError with the cause.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim {

// Simulated time, in ticks of 100 ms.
using Ticks = std::int64_t;
inline constexpr Ticks ticks_per_second = 10;

inline double to_seconds(Ticks ticks) { return static_cast<double>(ticks) / ticks_per_second; }

// "250ms", "1.5s", "20min", "1h30min", "2d".
std::int64_t parse_milliseconds(std::string_view text);
// The same, but it must be a whole number of ticks.
Ticks parse_ticks(std::string_view text);
// "12.3s", which parse_ticks reads back.
std::string format_ticks(Ticks ticks);

std::optional<int> parse_int(std::string_view text);

// "3", "1-8", "1,3,5-8" or "*", within 1..count. The result counts from 0. `what` is "zone", say.
std::vector<int> parse_numbers(std::string_view text, int count, std::string_view what);

// "01 03 ff" or "0103FF".
std::vector<std::uint8_t> parse_hex(std::string_view text);
std::string format_hex(std::span<const std::uint8_t> bytes);

std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace zonetwin::sim
