// Dates and times of day, in the spellings of spreadsheets and historians.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace zonetwin::sim {

enum class DateOrder : std::uint8_t { day_first, month_first, year_first };

struct Timestamp {
  std::array<int, 3> date{};       // as written; all 0 without one
  std::optional<DateOrder> order;  // if the spelling shows it
  double clock_s = 0;              // less the zone's offset
  int clock_fields = 0;            // 2 in "12:30", which counts as hours and minutes
  bool has_fraction = false;
  bool has_half_day = false;  // AM or PM

  bool has_date() const { return date != std::array<int, 3>{}; }
  // Days since 1970, or nothing if there is no such date.
  std::optional<int> day(DateOrder assumed) const;
};

// A date, a time of day, or both in either order. Weekdays and the names of zones are ignored.
std::optional<Timestamp> parse_timestamp(std::string_view text);

}  // namespace zonetwin::sim
