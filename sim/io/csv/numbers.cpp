#include "sim/io/csv/numbers.hpp"

#include <array>
#include <charconv>
#include <string>

#include "sim/io/csv/csv.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::array<std::string_view, 6> group_marks{" ", "'", "\u00A0", "\u202F", "\u2009", "’"};
constexpr std::size_t longest_unit = 7;

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool begins_with_group(std::string_view text) {
  return std::ranges::find_if_not(text, is_digit) - text.begin() == 3;
}

// Takes the digits, points and commas, and drops other marks between groups of three.
std::string take_grouped_digits(std::string_view& text) {
  std::string digits;
  while (!text.empty()) {
    if (is_digit(text[0]) || text[0] == '.' || text[0] == ',') {
      digits += text[0];
      text.remove_prefix(1);
      continue;
    }
    std::string_view rest = text;
    const bool mark = std::ranges::any_of(group_marks, [&](auto one) { return take(rest, one); });
    if (digits.empty() || !mark || !begins_with_group(rest)) break;
    text = rest;
  }
  return digits;
}

// Leaves `digits` with at most a decimal point. False if the marks make no sense, as in a date.
bool settle_marks(std::string& digits, Number& number) {
  const std::size_t last = digits.find_last_of(".,");
  if (last == std::string::npos) return true;
  const char mark = digits[last];
  const char other = mark == '.' ? ',' : '.';
  const bool repeated = digits.find(mark) != last;
  const char decimal = repeated ? other : mark;
  const char group = repeated ? mark : other;
  if (repeated && digits.find(other) != std::string::npos) return false;
  for (std::size_t at = 0; (at = digits.find(group, at)) != std::string::npos; ++at) {
    if (!begins_with_group(std::string_view(digits).substr(at + 1))) return false;
  }
  const bool doubtful = last >= 1 && last <= 3 && digits.size() == last + 4 && digits[0] != '0';
  (doubtful ? number.doubtful_mark : number.decimal) = decimal;
  std::erase(digits, group);
  std::ranges::replace(digits, ',', '.');
  return true;
}

}  // namespace

std::optional<double> parse_switch(std::string_view text) {
  constexpr std::size_t longest = 11;
  if (text.size() > longest) return std::nullopt;
  const std::vector<std::string> words = words_of(text);
  if (words.size() != 1) return std::nullopt;
  if (has_any(words,
              {"on", "true", "yes", "high", "open", "heating", "ein", "an", "wahr", "ja", "offen"}))
    return 1;
  if (has_any(words, {"off", "false", "no", "low", "closed", "idle", "aus", "falsch", "nein", "zu",
                      "geschlossen"}))
    return 0;
  return std::nullopt;
}

std::optional<Number> parse_number(std::string_view text) {
  // Spreadsheets keep a number as text in these two ways.
  if (text.ends_with('"') && take(text, "=\"") && !text.empty()) text.remove_suffix(1);
  take(text, "'");
  const bool negative = take(text, "-") || take(text, "−");
  if (!negative) take(text, "+");
  Number number;
  std::string digits = take_grouped_digits(text);
  if (!settle_marks(digits, number)) return std::nullopt;
  if (text.size() > 1 && (text[0] == 'e' || text[0] == 'E') && is_digit(text.back())) {
    digits += text;
    text = {};
    if (number.doubtful_mark != 0) std::swap(number.decimal, number.doubtful_mark);
  }
  const char* end = digits.data() + digits.size();
  const auto parsed = std::from_chars(digits.data(), end, number.value);
  if (parsed.ec != std::errc() || parsed.ptr != end) return std::nullopt;
  number.unit = trim_blanks(text);
  if (number.unit.size() > longest_unit || std::ranges::any_of(number.unit, is_digit)) return {};
  if (negative) number.value = -number.value;
  return number;
}

}  // namespace zonetwin::sim
