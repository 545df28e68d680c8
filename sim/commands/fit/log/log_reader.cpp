#include "sim/commands/fit/log/log_reader.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "sim/commands/fit/log/outputs.hpp"
#include "sim/commands/fit/log/temperatures.hpp"
#include "sim/commands/fit/log/times.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

struct DecimalMark {
  std::string_view name;
  char mark;
};
constexpr std::array<DecimalMark, 2> decimal_marks{{{"point", '.'}, {"comma", ','}}};

void read_zones(const LogTable& table, const Columns& columns, const LogOptions& options,
                Log& log) {
  std::vector<std::size_t> driven;
  for (const ZoneColumns& zone : columns.zones) {
    if (zone.output) driven.push_back(*zone.output);
  }
  std::vector<std::vector<double>> outputs = read_outputs(table, driven, options, log);
  auto output = outputs.begin();
  for (const ZoneColumns& zone : columns.zones) {
    log.output_names.push_back(zone.output ? table.names[*zone.output] : "none");
    log.temperature_names.push_back(table.names[zone.temperature]);
    log.recording.zones.push_back(
        {zone.output ? std::move(*output++) : std::vector<double>(table.rows.size()),
         read_temperatures(table, zone.temperature, options, log)});
  }
}

// It is only a hint, so one that cannot be read is no error.
std::optional<double> read_room_c(const LogTable& table, std::size_t column,
                                  const LogOptions& options, Log log) {
  try {
    const double mean_c =
        thermal::ZoneRecord{{}, read_temperatures(table, column, options, log)}.mean_c();
    return mean_c > 0 && mean_c < 50 ? std::optional(mean_c) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void note_idle_columns(const LogTable& table, const Columns& columns, Log& log) {
  const auto note = [&](const std::vector<std::size_t>& idle, std::string_view text) {
    for (const std::size_t column : idle)
      log.notes.push_back(fmt::format("{} {}", in_quotes(table.names[column]), text));
  };
  note(columns.idle_outputs, "has no temperature of its own, and was not used.");
  note(columns.idle_temperatures,
       "is not the controller's, and was not used. Choose with --temperature.");
  note(columns.idle_process, "was not used. If it takes or brings heat, add it with --process.");
  for (const std::size_t column : columns.idle_process)
    log.unused_process.push_back(table.names[column]);
}

void take_part(const LogTable& table, const LogOptions& options, Log& log) {
  if (options.from.empty() && options.to.empty()) return;
  const auto seconds = [](std::string_view flag, const std::string& text, double otherwise) {
    try {
      return text.empty() ? otherwise : static_cast<double>(parse_milliseconds(text)) / 1000;
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", flag, error.what()));
    }
  };
  const double from_s = seconds("--from", options.from, 0);
  const double end_s = log.recording.duration_s();
  std::optional<thermal::Recording> part =
      log.recording.between(from_s, seconds("--to", options.to, end_s));
  if (!part) {
    table.fail(
        fmt::format("--from and --to leave fewer than {} readings; they count from the first row, "
                    "and the log lasts {:g} s",
                    thermal::fewest_readings, end_s));
  }
  log.start_s = *std::ranges::lower_bound(log.recording.time_s, from_s);
  log.recording = std::move(*part);
}

Log read_columns(LogTable& table, const Columns& columns, const LogOptions& options) {
  if (columns.process.size() > limits::process_inputs)
    throw InputError(
        fmt::format("--process: more than the limit of {} process inputs", limits::process_inputs));
  LogTimes times = read_times(table, columns, options.time_unit);
  Log log{.name = table.csv->name(),
          .time_name = table.names[columns.time],
          .recording = {std::move(times.time_s)},
          .time_unit_is_assumed = times.unit_is_assumed,
          .notes = table.notes};
  if (columns.ambient) log.recording.room_c = read_room_c(table, *columns.ambient, options, log);
  read_zones(table, columns, options, log);
  for (const std::size_t column : columns.process) {
    log.process_names.push_back(table.names[column]);
    log.recording.process.push_back(read_process_input(table, column, log));
  }
  note_idle_columns(table, columns, log);
  take_part(table, options, log);
  return log;
}

LogTable table_of(const Csv& csv, const LogOptions& options) {
  if (options.decimal.empty()) return find_table(csv, 0);
  const DecimalMark* given = find_named(decimal_marks, options.decimal);
  if (given == nullptr)
    throw InputError(unknown("decimal mark", options.decimal, names_of(decimal_marks)));
  return find_table(csv, given->mark);
}

}  // namespace

std::string file_name(const Log& log) {
  return std::filesystem::path(log.name).filename().string();
}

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
  for (LogOptions names : tries) {
    names.process = options.process;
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
  throw InputError(fmt::format("each further log needs the {} zones of the first: {}",
                               first.recording.zones.size(), cause));
}

}  // namespace zonetwin::sim
