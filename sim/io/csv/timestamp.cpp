#include "sim/io/csv/timestamp.hpp"

#include <fmt/core.h>

#include <chrono>
#include <string>

#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

// English, and German where that differs.
constexpr std::array<std::string_view, 12> months{"jan",     "feb",     "mar mär mrz", "apr",
                                                  "may mai", "jun",     "jul",         "aug",
                                                  "sep",     "oct okt", "nov",         "dec dez"};
constexpr std::size_t longest_timestamp = 80;

int month_of(std::string_view word) {
  for (int i = 0; i < 12; ++i) {
    for (const std::string_view name : split(months[i], ' ')) {
      if (word.starts_with(name)) return i + 1;
    }
  }
  return 0;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

// Takes one of `marks` and the digits behind it.
std::string_view take_field(std::string_view& text, std::string_view marks) {
  if (text.size() < 2 || marks.find(text[0]) == std::string::npos || !is_digit(text[1])) return {};
  text.remove_prefix(1);
  return take_digits(text);
}

// "20240301T081500" and its like get their separators.
std::string spread_out(std::string_view text) {
  std::string_view rest = text;
  std::string digits(take_digits(rest));
  if (digits.size() == 8 && !rest.empty() && rest.find(':') > 6) digits += take_field(rest, "T _-");
  if (digits.size() != 8 && digits.size() != 14) return std::string(text);
  std::string result =
      fmt::format("{}-{}-{}", digits.substr(0, 4), digits.substr(4, 2), digits.substr(6, 2));
  for (std::size_t at = 8; at < digits.size(); at += 2) {
    result += (at == 8 ? ' ' : ':') + digits.substr(at, 2);
  }
  return result.append(rest);
}

// Takes the time of day from the front of `text`.
bool take_clock(std::string_view& text, Timestamp& stamp) {
  auto hours = parse_int(take_digits(text));
  const auto minutes = parse_int(take_field(text, ":"));
  const auto seconds = parse_int(take_field(text, ":"));
  if (!hours || !minutes || *minutes > 59 || seconds.value_or(0) > 60) return false;
  const std::string fraction(take_field(text, ".,:"));
  stamp.clock_fields = seconds ? 3 : 2;
  stamp.has_fraction = !fraction.empty();
  const std::vector<std::string> words = words_of(text);
  const bool afternoon = has_any(words, {"pm", "p"});
  stamp.has_half_day = afternoon || has_any(words, {"am", "a"});
  if (stamp.has_half_day) hours = *hours % 12 + (afternoon ? 12 : 0);
  stamp.clock_s = *hours * 3600.0 + *minutes * 60 + seconds.value_or(0) +
                  std::stod("0." + fraction) * (seconds ? 1 : 60);

  const std::size_t sign = text.find_first_of("+-0123456789");
  if (sign == std::string::npos || is_digit(text[sign])) return true;
  const int direction = text[sign] == '-' ? -1 : 1;
  text.remove_prefix(sign + 1);
  std::string offset(take_digits(text));
  offset += take_field(text, ":");
  if (offset.empty() || offset.size() > 4) return false;
  const int hhmm = std::stoi(offset) * (offset.size() <= 2 ? 100 : 1);
  const int offset_min = hhmm / 100 * 60 + hhmm % 100;
  stamp.clock_s -= direction * offset_min * 60;
  return true;
}

bool read_date(std::string_view text, Timestamp& stamp) {
  std::vector<int> numbers;
  int month = 0;
  for (const std::string& word : words_of(text)) {
    if (is_digit(word[0])) {
      if (word.size() > 4) return false;
      numbers.push_back(std::stoi(word));
    } else if (month == 0) {
      month = month_of(word);
    }
  }
  if (numbers.empty() && month == 0) return true;
  if (month != 0 && !numbers.empty()) {
    numbers.insert(numbers.begin() + 1, month);
    if (numbers.size() == 2) numbers.push_back(2000);  // a leap year, so that any day exists
    stamp.order = DateOrder::day_first;
  }
  if (numbers.size() != 3) return false;
  if (numbers[0] > 31) stamp.order = DateOrder::year_first;
  std::ranges::copy(numbers, stamp.date.begin());
  return true;
}

// A PLC's TIME, as in "T#1h2m3s400ms".
std::optional<Timestamp> read_plc_time(std::string_view text) {
  using Part = std::pair<std::string_view, double>;
  constexpr std::array<Part, 7> parts{
      {{"d", 86'400}, {"h", 3600}, {"m", 60}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}}};
  Timestamp stamp;
  while (!text.empty()) {
    const std::string whole(take_digits(text));
    const std::string fraction(take_field(text, "."));
    const std::string_view unit(text.begin(), std::ranges::find_if(text, is_digit));
    text.remove_prefix(unit.size());
    const auto* part = std::ranges::find_if(
        parts, [&](const Part& known) { return has_any(words_of(unit), {known.first}); });
    if (whole.empty() || part == parts.end()) return std::nullopt;
    stamp.clock_s += std::stod(fmt::format("{}.{}", whole, fraction)) * part->second;
    stamp.clock_fields = 3;
  }
  return stamp.clock_fields > 0 ? std::optional(stamp) : std::nullopt;
}

}  // namespace

std::optional<int> Timestamp::day(DateOrder assumed) const {
  if (!has_date()) return 0;
  auto [d, m, y] = date;
  if (order.value_or(assumed) == DateOrder::month_first) std::swap(d, m);
  if (order.value_or(assumed) == DateOrder::year_first) std::swap(d, y);
  if (d > 31 || m > 12) return std::nullopt;
  const auto civil = std::chrono::year(y < 100 ? y + 2000 : y) / m / d;
  if (!civil.ok()) return std::nullopt;
  return static_cast<int>(std::chrono::sys_days(civil).time_since_epoch().count());
}

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  if (text.size() > longest_timestamp) return std::nullopt;
  if (const std::size_t hash = text.find('#');
      hash != std::string::npos &&
      has_any(words_of(text.substr(0, hash)), {"t", "time", "lt", "ltime"}))
    return read_plc_time(text.substr(hash + 1));
  std::string date = spread_out(text);
  Timestamp stamp;
  if (std::size_t begin = date.find(':'); begin != std::string::npos) {
    while (begin > 0 && is_digit(date[begin - 1])) --begin;
    std::string_view rest = std::string_view(date).substr(begin);
    if (!take_clock(rest, stamp)) return std::nullopt;
    date = fmt::format("{} {}", date.substr(0, begin), rest);
  }
  if (!read_date(date, stamp) || (!stamp.has_date() && stamp.clock_fields == 0)) return {};
  return stamp;
}

}  // namespace zonetwin::sim
