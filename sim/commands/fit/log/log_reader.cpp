#include "sim/commands/fit/log/log_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "sim/commands/fit/log/broken_readings.hpp"
#include "sim/commands/fit/log/times.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t fewest_readings = 10;
constexpr double output_overrange = 1.02;

struct TemperatureUnit {
  std::string_view name;
  double zero;  // the reading at 0 °C
  double per_k;
  std::string_view words;
};
constexpr std::array<TemperatureUnit, 4> temperature_units{{{"C", 0, 1, "degc celsius"},
                                                            {"F", 32, 1.8, "degf fahrenheit"},
                                                            {"K", 273.15, 1, "kelvin"},
                                                            {"0.1C", 0, 10, ""}}};

struct DecimalMark {
  std::string_view name;
  char mark;
};
constexpr std::array<DecimalMark, 2> decimal_marks{{{"point", '.'}, {"comma", ','}}};

template <class Table>
const auto& choice(std::string_view what, const Table& table, const std::string& name) {
  const auto* row = find_named(table, name);
  if (row == nullptr) throw InputError(unknown(what, name, names_of(table)));
  return *row;
}

std::size_t count_missing(const std::vector<double>& values) {
  return std::ranges::count_if(values, [](double value) { return std::isnan(value); });
}

const TemperatureUnit& unit_of(const LogTable& table, std::size_t column) {
  const std::vector<std::string> words = table.unit_words(column);
  const std::string& name = table.names[column];
  const bool tenths =
      name.find("0.1") != std::string::npos || name.find("0,1") != std::string::npos;
  if (tenths && has_any(words, {"degc"})) return temperature_units.back();
  for (const TemperatureUnit& unit : temperature_units) {
    if (has_any(words, split(unit.words, ' '))) return unit;
  }
  // A lone letter counts only in brackets or after "deg": "Zone F" is a name.
  const bool marked = name.ends_with(')') || name.ends_with(']') || has_any(words, {"deg"});
  const bool typed = has_any(words, {"type", "typ"});
  if (marked && !typed && !words.empty() && has_any({words.back()}, {"f", "k"})) {
    return temperature_units[words.back() == "f" ? 1 : 2];
  }
  return temperature_units.front();
}

std::vector<double> read_temperatures(const LogTable& table, std::size_t column,
                                      const std::string& unit_name, Log& log) {
  const TemperatureUnit& unit = unit_name.empty()
                                    ? unit_of(table, column)
                                    : choice("temperature unit", temperature_units, unit_name);
  std::vector<double> values = table.numbers(column);
  for (double& value : values) value = (value - unit.zero) / unit.per_k;
  blank_broken_readings(log.recording.time_s, values);
  const std::size_t missing = count_missing(values);
  const std::string name = in_quotes(table.names[column]);
  if (values.size() - missing < fewest_readings) {
    table.fail(
        fmt::format("the column {} has fewer than {} temperatures that a sensor can give; "
                    "leave it out with --temperature, or check --temperature-unit",
                    name, fewest_readings));
  }
  if (missing > 0) {
    log.notes.push_back(
        fmt::format("{}: {} of {} readings are missing or come from a broken "
                    "sensor, and were left out.",
                    name, missing, values.size()));
  }
  return values;
}

std::vector<double> read_outputs(const LogTable& table, std::size_t column, double full, Log& log) {
  std::vector<double> values = table.numbers(column);
  const std::string name = in_quotes(table.names[column]);
  const auto beyond = [&](double value) { return std::abs(value) > full * output_overrange; };
  // A few values far out of range mark a failed reading; any others mean another scale.
  const bool few = 10 * std::ranges::count_if(values, beyond) < std::ssize(values);
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (beyond(values[row]) && !(few && std::abs(values[row]) > 9 * full)) {
      table.csv->fail(*table.rows[row],
                      fmt::format("{} is {:g}, beyond {:g} for full power; if it has another "
                                  "scale, add --output-full",
                                  name, values[row], full));
    }
    values[row] = beyond(values[row]) ? NAN : std::clamp(values[row] / full, -1.0, 1.0);
  }
  const std::size_t missing = count_missing(values);
  if (missing == values.size()) table.fail(fmt::format("the column {} has no numbers", name));
  if (missing > 0) {
    log.notes.push_back(
        fmt::format("{}: {} of {} outputs are missing, and the one before was held.", name, missing,
                    values.size()));
  }
  double held = *std::ranges::find_if(values, [](double value) { return !std::isnan(value); });
  for (double& value : values) value = held = std::isnan(value) ? held : value;
  return values;
}

void check_output_scale(const LogTable& table, const thermal::Recording& recording) {
  double highest = 0;
  for (const thermal::ZoneRecord& zone : recording.zones) {
    for (const double output : zone.output) highest = std::max(highest, std::abs(output));
  }
  if (highest > 0 && highest <= 0.01) {
    table.fail(
        "no output is above 1; add --output-full 1 if that is full power, or "
        "--output-full 100 if it is 1 %");
  }
}

Log read_columns(LogTable& table, const Columns& columns, const LogOptions& options) {
  const double full = options.output_full.value_or(100);
  if (!(full > 0 && std::isfinite(full))) throw InputError("--output-full must be above 0");
  Log log{.name = table.csv->name(), .time_name = table.names[columns.time]};
  log.recording.time_s = read_times(table, columns, options.time_unit);
  for (const ZoneColumns& zone : columns.zones) {
    log.output_names.push_back(zone.output ? table.names[*zone.output] : "none");
    log.temperature_names.push_back(table.names[zone.temperature]);
    log.recording.zones.push_back(
        {zone.output ? read_outputs(table, *zone.output, full, log)
                     : std::vector<double>(table.rows.size()),
         read_temperatures(table, zone.temperature, options.temperature_unit, log)});
  }
  if (!options.output_full) check_output_scale(table, log.recording);
  for (const std::size_t column : columns.idle_outputs) {
    log.notes.push_back(fmt::format("{} has no temperature of its own, and was not used.",
                                    in_quotes(table.names[column])));
  }
  return log;
}

LogTable table_of(const Csv& csv, const LogOptions& options) {
  if (options.decimal.empty()) return find_table(csv, 0);
  return find_table(csv, choice("decimal mark", decimal_marks, options.decimal).mark);
}

}  // namespace

Log read_log(const Csv& csv, const LogOptions& options) {
  LogTable table = table_of(csv, options);
  return read_columns(table, choose_columns(table, options), options);
}

Log read_matching_log(const Csv& csv, const LogOptions& options, const Log& first) {
  LogTable table = table_of(csv, options);
  const std::array<LogOptions, 4> tries{
      {{first.time_name, first.output_names, first.temperature_names},
       {"", first.output_names, first.temperature_names},
       options,
       {}}};
  std::string cause;
  for (const LogOptions& names : tries) {
    Columns columns;
    try {
      columns = choose_columns(table, names);
    } catch (const InputError& error) {
      if (cause.empty()) cause = error.what();
      continue;
    }
    if (columns.zones.size() == first.recording.zones.size()) {
      return read_columns(table, columns, options);
    }
  }
  throw InputError(fmt::format("the second log needs the {} zones of the first: {}",
                               first.recording.zones.size(), cause));
}

}  // namespace zonetwin::sim
