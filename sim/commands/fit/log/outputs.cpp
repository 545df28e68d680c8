#include "sim/commands/fit/log/outputs.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "sim/commands/fit/log/scales.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/rail/process_reader.hpp"

namespace zonetwin::sim {
namespace {

constexpr double output_overrange = 1.02;

std::optional<ValueRange> given_range(const LogOptions& options) {
  if (options.output_full && !options.output_range.empty())
    throw InputError("give --output-full or --output-range, not both");
  if (options.output_full) {
    if (!(*options.output_full > 0 && std::isfinite(*options.output_full)))
      throw InputError("--output-full must be above 0");
    return ValueRange{0, *options.output_full};
  }
  const std::string_view text = options.output_range;
  if (text.empty()) return std::nullopt;
  if (const auto range = parse_range(text)) return range;
  throw InputError(fmt::format("--output-range {}: write the values for 0 and 100 %, as in 4..20",
                               in_quotes(text)));
}

bool is_percent(const LogTable& table, std::size_t column) {
  return has_any(table.unit_words(column), {"%", "pct", "percent", "prozent"});
}

bool is_current(const LogTable& table, std::size_t column) {
  return !is_percent(table, column) && are_milliamperes(table.unit_words(column));
}

// Many columns with one doubt get one note.
void note_once(Log& log, const std::string& name, std::string_view text) {
  if (log.notes.empty() || !log.notes.back().ends_with(text))
    log.notes.push_back(fmt::format("{} {}", in_quotes(name), text));
}

// What the column's name says, unless that is plain percent.
std::optional<ValueRange> stated_range(const LogTable& table, std::size_t column,
                                       const std::vector<double>& all, Log& log) {
  const std::string& name = table.names[column];
  if (const auto range = range_in(name)) return range;
  if (factor_in(name) != 1) return ValueRange{0, std::round(100 / factor_in(name))};
  if (is_current(table, column)) {
    if (!has_live_zero(all))
      table.fail(fmt::format("{} is in mA; add --output-range 0..20 or 4..20", in_quotes(name)));
    note_once(log, name, "was read as 4 to 20 mA. Otherwise, add --output-range.");
    return current_loop_ma;
  }
  if (!is_percent(table, column) && has_any(table.unit_words(column), {"v", "volt", "volts"}))
    table.fail(fmt::format("{} is in volts; add --output-range, such as 0..10", in_quotes(name)));
  return std::nullopt;
}

// `all` are the values of every output of its kind, sorted.
ValueRange guess_range(const LogTable& table, std::size_t column, const std::vector<double>& all,
                       Log& log) {
  if (const auto range = stated_range(table, column, all, log)) return *range;
  const auto note = [&](std::string_view text) { note_once(log, table.names[column], text); };
  const double highest = all.empty() ? 0 : std::max(-all.front(), all.back());
  if (highest > 0 && highest <= 1) {
    if (is_percent(table, column) ||
        std::ranges::any_of(all, [](double value) { return value != std::round(value); }))
      table.fail(
          "no output is above 1; add --output-full 1 if that is full power, or --output-full 100 "
          "if it is 1 %");
    if (all.back() <= 0)
      note("was read as a cooler. If -1 means that it heats, add --output-range 0..-1.");
    return {0, 1};
  }
  if (is_percent(table, column) || highest == 0) return {};
  if (has_live_zero(all)) {
    note(
        "stays within 4 and 20, and was read as percent. If it is in mA, add --output-range "
        "4..20.");
  } else if (highest <= 10.2) {
    note("stays within 10, and was read as percent. If it is in volts, add --output-range 0..10.");
  } else if (!bracket_of(table.names[column]).empty()) {
    note("was read as percent. If it has another unit, add --output-full.");
  }
  return {};
}

// Many words beside a switch's own, as "Heat" beside "Off", are a state and no gap.
void refuse_unknown_states(const LogTable& table, std::size_t column,
                           const std::vector<double>& values) {
  std::vector<const CsvRow*> unknown;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row]) && !table.rows[row]->cell(column).empty())
      unknown.push_back(table.rows[row]);
  }
  if (10 * unknown.size() <= table.filled(column) || !table.is_switch(column)) return;
  table.csv->fail(
      *unknown.front(),
      fmt::format("{} is {}, which may mean on or off; write 1 or 0 for it",
                  in_quotes(table.names[column]), in_quotes(unknown.front()->cell(column))));
}

void hold_over_missing(const LogTable& table, std::size_t column, std::vector<double>& values,
                       Log& log) {
  const std::string name = in_quotes(table.names[column]);
  const auto is_there = [](double value) { return !std::isnan(value); };
  const std::size_t there = std::ranges::count_if(values, is_there);
  const std::size_t logged = table.is_pivoted ? table.filled(column) : values.size();
  if (there == 0) table.fail(fmt::format("the column {} has no numbers", name));
  if (there < logged) {
    log.notes.push_back(
        fmt::format("{}: {} of {} outputs are missing, and the one before was held.", name,
                    logged - there, logged));
  }
  double held = *std::ranges::find_if(values, is_there);
  for (double& value : values) value = held = std::isnan(value) ? held : value;
}

void scale_output(const LogTable& table, std::size_t column, ValueRange range,
                  std::vector<double>& values) {
  const auto beyond = [&](double value) { return std::abs(range.share(value)) > output_overrange; };
  // A few values far out of range mark a failed reading; any others mean another scale.
  const bool few = 10 * std::ranges::count_if(values, beyond) < std::ssize(values);
  for (std::size_t row = 0; row < values.size(); ++row) {
    const double value = values[row];
    if (beyond(value) && !(few && std::abs(range.share(value)) > 9)) {
      table.csv->fail(*table.rows[row],
                      fmt::format("{} is {:g}, beyond {:g} for full power; if it has another "
                                  "scale, add --output-full or --output-range",
                                  in_quotes(table.names[column]), value, range.high));
    }
    // Below a live zero there is no cooling, only a signal that is off.
    values[row] =
        beyond(value) ? NAN : std::clamp(range.share(value), range.low == 0 ? -1.0 : 0.0, 1.0);
  }
}

}  // namespace

std::vector<std::vector<double>> read_outputs(const LogTable& table,
                                              const std::vector<std::size_t>& columns,
                                              const LogOptions& options, Log& log) {
  const std::optional<ValueRange> given = given_range(options);
  std::vector<std::vector<double>> outputs;
  std::array<std::vector<double>, 2> all;  // without and with those in mA
  for (const std::size_t column : columns) {
    outputs.push_back(table.levels(column));
    refuse_unknown_states(table, column, outputs.back());
    if (!table.is_switch(column))
      std::ranges::copy(outputs.back(), std::back_inserter(all[is_current(table, column) ? 1 : 0]));
  }
  for (std::vector<double>& values : all) values = sorted_numbers(std::move(values));
  // Among signals, a column in percent keeps its scale.
  const auto in_percent = [&](std::size_t column) { return is_percent(table, column); };
  const bool is_mixed = !options.output_range.empty() && !std::ranges::all_of(columns, in_percent);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t column = columns[i];
    ValueRange range{0, 1};
    if (!table.is_switch(column)) {
      range = given && !(is_mixed && in_percent(column))
                  ? *given
                  : guess_range(table, column, all[is_current(table, column) ? 1 : 0], log);
    }
    scale_output(table, columns[i], range, outputs[i]);
    hold_over_missing(table, columns[i], outputs[i], log);
    // A relay among outputs in percent would pass for 1 %.
    const auto [low, high] = std::ranges::minmax(outputs[i]);
    if (!given && range.high == 100 && low == 0 && high == 0.01) {
      log.notes.push_back(
          fmt::format("{} is never above 1, and was read as percent like the others. If 1 is full "
                      "power, fit it on its own with --output-full 1.",
                      in_quotes(table.names[columns[i]])));
    }
  }
  return outputs;
}

std::vector<double> read_process_input(const LogTable& table, std::size_t column, Log& log) {
  std::vector<double> levels = table.levels(column);
  refuse_unknown_states(table, column, levels);
  if (!is_percent(table, column) && has_live_zero(sorted_numbers(levels))) {
    const bool is_signal = is_current(table, column);
    for (double& level : levels)
      level = is_signal ? std::max(current_loop_ma.share(level), 0.0) : level;
    note_once(log, table.names[column],
              is_signal ? "was read as 4 to 20 mA, for levels of 0 to 1."
                        : "stays within 4 and 20. If 4 mA mean off, put (mA) behind its name.");
  }
  for (std::size_t row = 0; row < levels.size(); ++row) {
    if (levels[row] < 0 || levels[row] > most_process_level) {
      table.csv->fail(
          *table.rows[row],
          fmt::format(
              "{} is {:g}, but a process input must be from 0, where it does nothing, to {:g}",
              in_quotes(table.names[column]), levels[row], most_process_level));
    }
  }
  hold_over_missing(table, column, levels, log);
  return levels;
}

}  // namespace zonetwin::sim
