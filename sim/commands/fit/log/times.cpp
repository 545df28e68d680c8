#include "sim/commands/fit/log/times.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "sim/commands/fit/log/scales.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

constexpr double day_s = 86'400;
// Well under a month, so that only one order of day and month can be right.
constexpr double longest_log_days = 14;
constexpr std::size_t fewest_times = 10;

struct TimeUnit {
  std::string_view name;
  double seconds;
  std::string_view words;
};
constexpr std::array<TimeUnit, 6> units{{{"us", 1e-6, "us µs μs usec micros microseconds"},
                                         {"ms", 1e-3, "ms msec millis milliseconds millisekunden"},
                                         {"s", 1, "s sec secs seconds sekunden"},
                                         {"min", 60, "min mins minute minutes minuten"},
                                         {"h", 3600, "h hr hrs hour hours std stunden"},
                                         {"d", day_s, "d days tage"}}};

[[noreturn]] void fail_at(const LogTable& table, std::size_t row, const Columns& columns,
                          std::string_view cause) {
  const CsvRow& at = *table.rows[row];
  table.csv->fail(at, fmt::format("the time {} {}", in_quotes(at.cell(columns.time)), cause));
}

// A unit after any factor, as in "ms" and "0.1 s", in seconds.
std::optional<double> parse_time_unit(std::string_view text) {
  const bool is_fraction = text.starts_with("1/");
  const std::optional<Number> factor = parse_number(text.substr(is_fraction ? 2 : 0));
  const std::vector<std::string> words = words_of(factor ? factor->unit : text);
  if (words.size() != 1 || (factor && !(factor->value > 0))) return std::nullopt;
  for (const TimeUnit& unit : units) {
    if (!has_any(words, split(unit.words, ' '))) continue;
    return !factor       ? unit.seconds
           : is_fraction ? unit.seconds / factor->value
                         : unit.seconds * factor->value;
  }
  return std::nullopt;
}

// Nothing if neither the name nor the values tell.
std::optional<double> unit_s(const LogTable& table, std::size_t column,
                             const std::vector<double>& values) {
  if (const auto stated = parse_time_unit(bracket_of(table.names[column]))) return stated;
  const std::vector<std::string> words = table.unit_words(column);
  for (const TimeUnit& unit : units) {
    if (has_any(words, split(unit.words, ' '))) return unit.seconds;
  }
  // Spreadsheets count days since 1900, and Unix counts from 1970, at times in fractions.
  const double first = values.front();
  if (first > 25'000 && first < 75'000 && std::abs(values.back() - first) < longest_log_days) {
    return day_s;
  }
  if (first < 1e9) return std::nullopt;
  return first > 1e17 ? 1e-9 : first > 1e14 ? 1e-6 : first > 1e11 ? 1e-3 : 1;
}

LogTimes from_numbers(LogTable& table, const Columns& columns, std::optional<double> given_s) {
  std::vector<double> times = table.numbers(columns.time);
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (std::isnan(times[row])) fail_at(table, row, columns, "is not a number like the others");
  }
  const std::optional<double> factor = given_s ? given_s : unit_s(table, columns.time, times);
  // The number in "Time (10 ms)" may be the interval, and no factor.
  const std::string& name = table.names[columns.time];
  if (!given_s && factor && std::ranges::any_of(bracket_of(name), is_digit)) {
    table.notes.push_back(fmt::format("{} was read in steps of {:g} s. Otherwise, add --time-unit.",
                                      in_quotes(name), *factor));
  }
  for (double& time : times) time *= factor.value_or(1);
  return {std::move(times), !factor};
}

// Stops at the first date that does not exist in this order.
std::vector<double> in_order(const std::vector<Timestamp>& stamps, DateOrder order, double scale) {
  const double turn_s = scale < 1 ? 3600 : day_s;
  std::vector<double> times;
  for (const Timestamp& stamp : stamps) {
    const auto day = stamp.day(order);
    if (!day) break;
    double time_s = *day * day_s + stamp.clock_s * scale;
    // A clock without a date starts again at midnight, or at the full hour.
    if (!stamp.has_date() && !times.empty()) {
      const double turns = std::round((times.back() - time_s) / turn_s);
      time_s += turns * turn_s;
    }
    times.push_back(time_s);
  }
  return times;
}

std::vector<double> from_timestamps(const LogTable& table, const Columns& columns,
                                    std::optional<double> given_s) {
  std::vector<Timestamp> stamps;
  for (const CsvRow* row : table.rows) {
    const auto stamp = parse_timestamp(
        columns.date ? fmt::format("{} {}", row->cell(*columns.date), row->cell(columns.time))
                     : std::string(row->cell(columns.time)));
    if (!stamp) fail_at(table, stamps.size(), columns, "is neither a number nor a timestamp");
    stamps.push_back(*stamp);
  }
  const Timestamp& first = stamps.front();
  double scale = 1;
  if (first.clock_fields == 2 && !first.has_date() && !first.has_half_day) {
    const std::vector<std::string> words = words_of(table.names[columns.time]);
    const bool names_seconds = has_any(words, {"ss", "sec", "s"});
    const bool names_hours = has_any(words, {"hh", "h"});
    if (!given_s && !first.has_fraction && names_seconds == names_hours) {
      fail_at(table, 0, columns, "may end in seconds or in minutes; add --time-unit s or min");
    }
    if (given_s ? *given_s == 1 : names_seconds || !names_hours) scale = 1 / 60.0;
  }
  const auto demerit = [](const std::vector<double>& times) {
    return std::pair(-std::ssize(times),
                     times.empty() ? 0 : std::ranges::max(times) - std::ranges::min(times));
  };
  std::vector<double> best;
  for (const auto order : {DateOrder::day_first, DateOrder::month_first, DateOrder::year_first}) {
    std::vector<double> times = in_order(stamps, order, scale);
    if (demerit(times) < demerit(best)) best = std::move(times);
  }
  if (best.size() < stamps.size()) fail_at(table, best.size(), columns, "has no such date");
  return best;
}

void check_times(LogTable& table, const Columns& columns, const std::vector<double>& times) {
  std::size_t distinct = 1;
  for (std::size_t row = 1; row < times.size(); ++row) {
    if (times[row] < times[row - 1]) {
      fail_at(table, row, columns,
              "is out of order; sort the rows, or split the log where its clock was set back");
    }
    if (!(times[row] <= longest_log_days * day_s)) {
      fail_at(table, row, columns,
              fmt::format("is more than the limit of {} days after the first; if the times are "
                          "not seconds, add --time-unit",
                          longest_log_days));
    }
    distinct += times[row] > times[row - 1] ? 1 : 0;
  }
  const bool minutes = std::ranges::all_of(times, [](double s) { return std::fmod(s, 60) == 0; });
  if (minutes && 3 * distinct < 2 * times.size()) {
    fail_at(table, std::ranges::adjacent_find(times) - times.begin(), columns,
            "repeats, as most do: the seconds are lost; export the log with them");
  }
  if (!table.is_pivoted && 3 * distinct < 2 * times.size()) {
    table.notes.emplace_back(
        "Most rows share their time with another. If they are of several zones, call the column "
        "that tells them apart \"Zone\".");
  }
  if (distinct < fewest_times) {
    table.fail(fmt::format("{} rows in time are too few; a fit needs {}", distinct, fewest_times));
  }
  if (times.back() < 1) table.fail("the log lasts less than a second; check --time-unit");
}

void sort_rows(LogTable& table, std::vector<double>& times) {
  std::vector<std::pair<double, const CsvRow*>> rows;
  rows.reserve(times.size());
  for (std::size_t row = 0; row < times.size(); ++row)
    rows.emplace_back(times[row], table.rows[row]);
  std::ranges::sort(rows);
  for (std::size_t row = 0; row < times.size(); ++row)
    std::tie(times[row], table.rows[row]) = rows[row];
}

}  // namespace

LogTimes read_times(LogTable& table, const Columns& columns, const std::string& unit) {
  const std::optional<double> given = parse_time_unit(unit);
  if (!given && !unit.empty()) throw InputError(unknown("time unit", unit, names_of(units)));
  const auto timeless = [&](const CsvRow* row) {
    return !parse_number(row->cell(columns.time)) && !parse_timestamp(row->cell(columns.time));
  };
  if (std::ranges::all_of(table.rows, timeless)) {
    fail_at(table, 0, columns, "is neither a number nor a timestamp");
  }
  while (timeless(table.rows.back())) table.rows.pop_back();
  // A lone cell is a remark, or a time at which nothing was logged.
  std::erase_if(table.rows,
                [&](const CsvRow* row) { return row->cells.size() == 1 && timeless(row); });
  const std::size_t lost = std::ranges::count_if(table.rows, timeless);
  if (lost > 0 && lost <= 1 + table.rows.size() / 50) {
    table.notes.push_back(
        fmt::format("Line {}{} no time that can be read, and was left out.",
                    (*std::ranges::find_if(table.rows, timeless))->line,
                    lost > 1 ? fmt::format(", like {} more, has", lost - 1) : " has"));
    std::erase_if(table.rows, timeless);
  }

  // Fourteen digits are a date and a time without separators.
  const std::string_view sample = table.rows[table.rows.size() / 2]->cell(columns.time);
  const bool packed = sample.size() == 14 && std::ranges::all_of(sample, is_digit);
  LogTimes read = parse_number(sample) && !packed
                      ? from_numbers(table, columns, given)
                      : LogTimes{from_timestamps(table, columns, given)};
  std::vector<double>& times = read.time_s;
  if (table.is_pivoted) sort_rows(table, times);
  if (times.back() < times.front() && std::ranges::is_sorted(times, std::greater())) {
    std::ranges::reverse(times);
    std::ranges::reverse(table.rows);
  }
  const double first_s = times.front();
  for (double& time_s : times) time_s = std::round((time_s - first_s) * 1000) / 1000;
  check_times(table, columns, times);
  return read;
}

}  // namespace zonetwin::sim
