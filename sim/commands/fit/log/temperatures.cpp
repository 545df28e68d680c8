#include "sim/commands/fit/log/temperatures.hpp"

#include <fmt/core.h>

#include <cmath>

#include "sim/commands/fit/log/broken_readings.hpp"
#include "sim/commands/fit/log/scales.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

struct TemperatureUnit {
  char letter = 0;  // C, F or K; 0 if nothing tells
  double factor = 1;
  double offset = 0;

  double to_celsius(double value) const {
    // Dividing keeps 2019 tenths at exactly what 201.9 is.
    const double degrees = (factor < 1 ? value / (1 / factor) : value * factor) + offset;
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

// As in "4..20=0..400".
TemperatureUnit with_scale(TemperatureUnit unit, std::string_view text) {
  const std::size_t equals = std::min(text.find('='), text.size());
  const auto signal = parse_range(text.substr(0, equals));
  const auto degrees = parse_range(text.substr(std::min(equals + 1, text.size())));
  if (!signal || !degrees) {
    throw InputError(
        fmt::format("--temperature-scale {}: write the signal's ends and their temperatures, as in "
                    "4..20=0..400",
                    in_quotes(text)));
  }
  if (unit.factor != 1)
    throw InputError("give --temperature-scale, or a factor in --temperature-unit, not both");
  unit.factor = (degrees->high - degrees->low) / (signal->high - signal->low);
  unit.offset = degrees->low - unit.factor * signal->low;
  return unit;
}

// A sensor's own signal has no scale that could be guessed.
void refuse_signal(const LogTable& table, std::size_t column, const std::vector<double>& sorted) {
  if (sorted.empty()) return;
  const std::vector<std::string> words = table.unit_words(column);
  const std::string_view unit = bracket_of(table.names[column]);
  const double high = sorted[sorted.size() * 9 / 10];
  if ((are_milliamperes(words) && high <= 21) || (is_among(unit, {"mV", "mv"}) && high <= 80) ||
      ((unit.ends_with('V') || has_any(words, {"volt", "volts"})) && high <= 10.5) ||
      is_among(unit, {"Ohm", "ohm", "Ω"})) {
    table.fail(fmt::format(
        "{} is a signal, and not in degrees; add --temperature-scale, such as 4..20=0..400, or "
        "leave it out with --temperature",
        in_quotes(table.names[column])));
  }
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
                                      const LogOptions& options, Log& log) {
  const bool is_guessed = options.temperature_unit.empty() && options.temperature_scale.empty();
  TemperatureUnit unit = is_guessed ? unit_of(table, column) : TemperatureUnit();
  if (!options.temperature_unit.empty()) unit = parse_temperature_unit(options.temperature_unit);
  if (!options.temperature_scale.empty()) unit = with_scale(unit, options.temperature_scale);
  std::vector<double> values = table.numbers(column);
  const std::vector<double> sorted = sorted_numbers(values);
  if (is_guessed) refuse_signal(table, column, sorted);
  const std::size_t logged = table.is_pivoted ? table.filled(column) : values.size();
  const std::string_view likelier = is_guessed ? likelier_unit(values, unit) : "";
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
                    name, sorted.front(), likelier));
  }
  if (is_guessed && unit.letter == 0 && has_live_zero(sorted) && sorted[sorted.size() / 20] < 15) {
    log.notes.push_back(fmt::format(
        "{} stays within 4 and 20, and was read as °C. If it is in mA, add --temperature-scale, "
        "such as 4..20=0..400.",
        name));
  }
  if (readings < logged) {
    log.notes.push_back(fmt::format(
        "{}: {} of {} readings are missing or come from a broken sensor, and were left out.", name,
        logged - readings, logged));
  }
  return values;
}

}  // namespace zonetwin::sim
