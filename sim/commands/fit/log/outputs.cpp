#include "sim/commands/fit/log/outputs.hpp"

#include <fmt/core.h>

#include <cmath>

#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/rail/process_reader.hpp"

namespace zonetwin::sim {
namespace {

constexpr double output_overrange = 1.02;

// The values that mean no power and full power.
struct OutputRange {
  double low = 0;
  double high = 100;
};

std::optional<OutputRange> given_range(const LogOptions& options) {
  if (options.output_full && !options.output_range.empty())
    throw InputError("give --output-full or --output-range, not both");
  if (options.output_full) {
    if (!(*options.output_full > 0 && std::isfinite(*options.output_full)))
      throw InputError("--output-full must be above 0");
    return OutputRange{0, *options.output_full};
  }
  const std::string_view text = options.output_range;
  if (text.empty()) return std::nullopt;
  const std::size_t dots = std::min(text.find(".."), text.size());
  const auto low = parse_number(text.substr(0, dots));
  const auto high = parse_number(text.substr(std::min(dots + 2, text.size())));
  if (!low || !high || low->value == high->value) {
    throw InputError(fmt::format("--output-range {}: write the values for 0 and 100 %, as in 4..20",
                                 in_quotes(text)));
  }
  return OutputRange{low->value, high->value};
}

// From the unit in the column's name. `all` are the values of every output, sorted.
OutputRange guess_range(const LogTable& table, std::size_t column, const std::vector<double>& all,
                        Log& log) {
  const std::vector<std::string> words = table.unit_words(column);
  const std::string name = in_quotes(table.names[column]);
  const double highest = all.empty() ? 0 : std::max(-all.front(), all.back());
  const bool is_percent = has_any(words, {"%", "pct", "percent", "prozent"});
  const bool has_live_zero = !all.empty() && all[all.size() / 20] >= 3.6 && highest <= 21;
  const auto note = [&](std::string_view text) {
    if (log.notes.empty() || !log.notes.back().ends_with(text))
      log.notes.push_back(fmt::format("{} {}", name, text));
  };
  if (!is_percent &&
      (has_any(words, {"ma"}) || !std::ranges::search(words, Names{"m", "a"}).empty())) {
    if (!has_live_zero)
      table.fail(fmt::format("{} is in mA; add --output-range 0..20 or 4..20", name));
    note("was read as 4 to 20 mA. Otherwise, add --output-range.");
    return {4, 20};
  }
  if (!is_percent && has_any(words, {"v", "volt", "volts"}))
    table.fail(fmt::format("{} is in volts; add --output-range, such as 0..10", name));
  if (highest > 0 && highest <= 1) {
    if (is_percent ||
        std::ranges::any_of(all, [](double value) { return value != std::round(value); }))
      table.fail(
          "no output is above 1; add --output-full 1 if that is full power, or --output-full 100 "
          "if it is 1 %");
    return {0, 1};
  }
  if (!is_percent && has_live_zero) {
    note(
        "stays within 4 and 20, and was read as percent. If it is in mA, add --output-range "
        "4..20.");
  } else if (!is_percent && highest > 0 && highest <= 10.2) {
    note("stays within 10, and was read as percent. If it is in volts, add --output-range 0..10.");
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

void scale_output(const LogTable& table, std::size_t column, OutputRange range,
                  std::vector<double>& values) {
  const auto share = [&](double value) { return (value - range.low) / (range.high - range.low); };
  const auto beyond = [&](double value) { return std::abs(share(value)) > output_overrange; };
  // A few values far out of range mark a failed reading; any others mean another scale.
  const bool few = 10 * std::ranges::count_if(values, beyond) < std::ssize(values);
  for (std::size_t row = 0; row < values.size(); ++row) {
    const double value = values[row];
    if (beyond(value) && !(few && std::abs(share(value)) > 9)) {
      table.csv->fail(*table.rows[row],
                      fmt::format("{} is {:g}, beyond {:g} for full power; if it has another "
                                  "scale, add --output-full or --output-range",
                                  in_quotes(table.names[column]), value, range.high));
    }
    // Below a live zero there is no cooling, only a signal that is off.
    values[row] = beyond(value) ? NAN : std::clamp(share(value), range.low == 0 ? -1.0 : 0.0, 1.0);
  }
}

}  // namespace

std::vector<std::vector<double>> read_outputs(const LogTable& table,
                                              const std::vector<std::size_t>& columns,
                                              const LogOptions& options, Log& log) {
  const std::optional<OutputRange> given = given_range(options);
  std::vector<std::vector<double>> outputs;
  std::vector<double> all;
  for (const std::size_t column : columns) {
    outputs.push_back(table.levels(column));
    refuse_unknown_states(table, column, outputs.back());
    if (table.is_switch(column)) continue;
    std::ranges::copy_if(outputs.back(), std::back_inserter(all),
                         [](double value) { return !std::isnan(value); });
  }
  std::ranges::sort(all);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const OutputRange range = table.is_switch(columns[i]) ? OutputRange{0, 1}
                              : given                     ? *given
                                      : guess_range(table, columns[i], all, log);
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
