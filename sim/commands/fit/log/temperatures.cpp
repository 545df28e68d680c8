#include "sim/commands/fit/log/temperatures.hpp"

#include <fmt/core.h>

#include <cmath>

#include "sim/commands/fit/log/broken_readings.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

struct TemperatureUnit {
  char letter = 0;  // C, F or K; 0 if nothing tells
  double factor = 1;

  double to_celsius(double value) const {
    // Dividing keeps 2019 tenths at exactly what 201.9 is.
    const double degrees = factor < 1 ? value / (1 / factor) : value * factor;
    return letter == 'F' ? (degrees - 32) / 1.8 : letter == 'K' ? degrees - 273.15 : degrees;
  }
};

TemperatureUnit parse_temperature_unit(std::string_view text) {
  const std::optional<Number> number = parse_number(text);
  const std::vector<std::string> words = words_of(number ? number->unit : text);
  const std::string word = words.size() == 1 ? words.front() : "";
  const std::string letter = word.starts_with("deg") ? word.substr(3) : word;
  if (!is_among(letter, {"c", "f", "k"}) || (number && !(number->value > 0))) {
    throw InputError(
        fmt::format("unknown temperature unit {}; write C, F or K, after any factor, as in 0.1C",
                    in_quotes(text)));
  }
  return {static_cast<char>(letter[0] - 'a' + 'A'), number ? number->value : 1};
}

double factor_in(const std::string& name) {
  const std::initializer_list<std::pair<double, Names>> spellings{
      {0.001, {"0.001", "0,001", "1/1000", "x1000", "*1000", "m°C"}},
      {0.01, {"0.01", "0,01", "1/100", "x100", "*100"}},
      {0.1, {"0.1", "0,1", "1/10", "x10", "*10"}}};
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

TemperatureUnit unit_of(const LogTable& table, std::size_t column) {
  const std::vector<std::string> words = table.unit_words(column);
  const std::string& name = table.names[column];
  const double factor = factor_in(name);
  if (has_any(words, {"degc", "celsius"})) return {'C', factor};
  if (has_any(words, {"degf", "fahrenheit"})) return {'F', factor};
  if (has_any(words, {"kelvin"})) return {'K', factor};
  if (words.empty() || has_any(words, {"type", "typ"})) return {};
  // A lone letter counts only in brackets, after "deg" or after "_": "Zone F" is a name.
  const bool marked = name.ends_with(')') || name.ends_with(']') || has_any(words, {"deg"}) ||
                      (name.size() > 2 && name[name.size() - 2] == '_' &&
                       has_any(words, {"temp", "temperature", "actual"}));
  if (!marked || !has_any({words.back()}, {"c", "f", "k"})) return {};
  return {static_cast<char>(words.back()[0] - 'a' + 'A'), factor};
}

// The unit that would make these readings those of a machine that starts in a room, if that is not
// the one that they were read in.
std::string_view likelier_unit(std::vector<double> values, const TemperatureUnit& unit) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty() || unit.factor != 1) return "";
  const double first = values.front();
  const bool are_whole =
      std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  std::ranges::sort(values);
  const double low = values[values.size() / 20];
  const double high = values[values.size() * 9 / 10];
  if (low > 1000 && high > 2000)
    return low > 10'000 && high > 45'000 ? "0.001C" : high > 4500 ? "0.01C" : "0.1C";
  const bool starts_lowest = first < low + 0.02 * (high - low) + 1;
  if (are_whole && low >= 100 && (high > 500 || (starts_lowest && unit.letter == 0))) return "0.1C";
  if (unit.letter != 0 || !starts_lowest) return "";
  if (first > 273 && first < 313) return "K";
  return first > 55 && first < 100 ? "F" : "";
}

}  // namespace

std::vector<double> read_temperatures(const LogTable& table, std::size_t column,
                                      const std::string& unit_text, Log& log) {
  const TemperatureUnit unit =
      unit_text.empty() ? unit_of(table, column) : parse_temperature_unit(unit_text);
  std::vector<double> values = table.numbers(column);
  const std::size_t logged = table.is_pivoted ? table.filled(column) : values.size();
  const std::string_view likelier = unit_text.empty() ? likelier_unit(values, unit) : "";
  const auto range = std::ranges::minmax(
      values, [](double a, double b) { return a < b || (std::isnan(b) && !std::isnan(a)); });
  for (double& value : values) value = unit.to_celsius(value);
  blank_broken_readings(log.recording.time_s, values);
  const std::size_t readings =
      std::ranges::count_if(values, [](double c) { return !std::isnan(c); });
  const std::string name = in_quotes(table.names[column]);
  if (readings < thermal::fewest_readings) {
    table.fail(
        fmt::format("the column {} has fewer than {} temperatures that a sensor can give; "
                    "leave it out with --temperature, or check --temperature-unit{}",
                    name, thermal::fewest_readings,
                    likelier.empty() ? "" : fmt::format(", such as {}", likelier)));
  }
  if (!likelier.empty()) {
    log.notes.push_back(
        fmt::format("{} was read as whole degrees, and is never below {:g}. If that is too high, "
                    "add --temperature-unit {}.",
                    name, range.min, likelier));
  }
  if (readings < logged) {
    log.notes.push_back(fmt::format(
        "{}: {} of {} readings are missing or come from a broken sensor, and were left out.", name,
        logged - readings, logged));
  }
  return values;
}

}  // namespace zonetwin::sim
