#include "sim/commands/fit/log/scales.hpp"

#include <cmath>

#include "sim/io/csv/csv.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

std::optional<ValueRange> range_around(std::string_view text, std::string_view mark) {
  const std::size_t at = text.find(mark, 1);
  if (at == std::string_view::npos) return std::nullopt;
  const auto low = parse_number(trim_blanks(text.substr(0, at)));
  const auto high = parse_number(trim_blanks(text.substr(at + mark.size())));
  if (!low || !high || low->value == high->value) return std::nullopt;
  return ValueRange{low->value, high->value};
}

}  // namespace

std::optional<ValueRange> parse_range(std::string_view text) { return range_around(text, ".."); }

std::string_view bracket_of(std::string_view name) {
  const std::size_t open = name.find_last_of("([");
  if (open == std::string_view::npos || !(name.ends_with(')') || name.ends_with(']'))) return {};
  return trim_blanks(name.substr(open + 1, name.size() - open - 2));
}

std::optional<ValueRange> range_in(std::string_view name) {
  for (const std::string_view mark : {"...", "..", "…", "-", "–"}) {
    const std::optional<ValueRange> range = range_around(bracket_of(name), mark);
    if (range && (range->low == 0 || range->high == 5 * range->low)) return range;
  }
  return std::nullopt;
}

double factor_in(std::string_view name) {
  const std::initializer_list<std::pair<double, Names>> spellings{
      {0.001, {"0.001", "0,001", "1/1000", "x1000", "*1000", "m°C"}},
      {0.01, {"0.01", "0,01", "1/100", "x100", "*100"}},
      {0.1, {"0.1", "0,1", "1/10", "x10", "*10", "‰"}}};
  for (const auto& [factor, texts] : spellings) {
    for (const std::string_view text : texts) {
      const std::size_t at = name.find(text);
      // Not the end of an address, as in DB10.1 or oven/1/10.
      if (at != std::string::npos && at > 0 &&
          std::string_view(" ([_").find(name[at - 1]) != std::string::npos)
        return factor;
    }
  }
  return 1;
}

bool are_milliamperes(const std::vector<std::string>& words) {
  // The capital of "mA" begins a word.
  const auto is_split = [](const std::string& a, const std::string& b) {
    return a == "m" && b == "a";
  };
  return has_any(words, {"ma"}) || std::ranges::adjacent_find(words, is_split) != words.end();
}

bool has_live_zero(const std::vector<double>& sorted) {
  return !sorted.empty() && sorted[sorted.size() / 20] >= 3.6 && sorted.back() <= 21;
}

std::vector<double> sorted_numbers(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values);
  return values;
}

}  // namespace zonetwin::sim
