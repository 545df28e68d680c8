#include "sim/io/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "sim/io/error.hpp"
#include "sim/io/limits.hpp"

namespace zonetwin::sim {
namespace {

struct TimeUnit {
  std::string_view name;
  double ms;
};
constexpr std::array<TimeUnit, 5> time_units{
    {{"ms", 1}, {"s", 1e3}, {"min", 6e4}, {"h", 3.6e6}, {"d", 8.64e7}}};
constexpr std::int64_t ms_per_tick = 1000 / ticks_per_second;

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

}  // namespace

std::int64_t parse_milliseconds(std::string_view text) {
  double total_ms = 0;
  std::string_view rest = trimmed(text);
  do {
    double amount = 0;
    const auto [end, error] =
        std::from_chars(rest.data(), rest.data() + rest.size(), amount, std::chars_format::fixed);
    rest.remove_prefix(end - rest.data());
    const std::string_view letters = rest.substr(0, rest.find_first_of("0123456789"));
    const TimeUnit* unit = find_named(time_units, trimmed(letters));
    if (error != std::errc() || !(amount >= 0) || unit == nullptr) {
      throw InputError(fmt::format(
          R"({} is not a duration; write a number with ms, s, min, h or d, as in "20min")",
          in_quotes(text)));
    }
    total_ms += amount * unit->ms;
    rest.remove_prefix(letters.size());
  } while (!rest.empty());
  if (total_ms > limits::duration_ms) {
    throw InputError(fmt::format("{} is longer than the limit of 3650 days", in_quotes(text)));
  }
  return std::llround(total_ms);
}

Ticks parse_ticks(std::string_view text) {
  const std::int64_t ms = parse_milliseconds(text);
  if (ms % ms_per_tick != 0) {
    throw InputError(fmt::format("{} is not a multiple of the 100ms tick", in_quotes(text)));
  }
  return ms / ms_per_tick;
}

std::string format_ticks(Ticks ticks) {
  const Ticks tenths = ticks % ticks_per_second;
  return tenths == 0 ? fmt::format("{}s", ticks / ticks_per_second)
                     : fmt::format("{}.{}s", ticks / ticks_per_second, tenths);
}

std::optional<int> parse_int(std::string_view text) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::vector<int> parse_numbers(std::string_view text, int count, std::string_view what) {
  std::vector<int> numbers;
  std::vector<bool> taken(count);
  for (const std::string_view part : split(text, ',')) {
    const std::size_t dash = part.find('-');
    const bool all = part == "*";
    const auto first = all ? 1 : parse_int(trimmed(part.substr(0, dash)));
    const auto last = all ? count : parse_int(trimmed(part.substr(dash + 1)));
    if (!first || !last || *first > *last) {
      throw InputError(
          fmt::format("{} is not a {} number, a range such as 1-8, or *", in_quotes(text), what));
    }
    if (*first < 1 || *last > count) {
      throw InputError(fmt::format("there is no {} {}; they run from 1 to {}", what,
                                   *first < 1 ? *first : *last, count));
    }
    for (int index = *first - 1; index < *last; ++index) {
      if (!taken[index]) numbers.push_back(index);
      taken[index] = true;
    }
  }
  return numbers;
}

std::vector<std::uint8_t> parse_hex(std::string_view text) {
  std::vector<std::uint8_t> bytes;
  for (std::string_view rest = trimmed(text); !rest.empty(); rest = trimmed(rest.substr(2))) {
    std::uint8_t byte = 0;
    if (rest.size() < 2 ||
        std::from_chars(rest.data(), rest.data() + 2, byte, 16).ptr != rest.data() + 2) {
      throw InputError(fmt::format(R"({} is not hex; write two digits a byte, as in "01 03 FF")",
                                   in_quotes(text)));
    }
    bytes.push_back(byte);
  }
  return bytes;
}

std::string format_hex(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (const std::uint8_t byte : bytes) text += {digits[byte >> 4U], digits[byte & 15U], ' '};
  if (!text.empty()) text.pop_back();
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

}  // namespace zonetwin::sim
