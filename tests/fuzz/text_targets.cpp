// The small notations, value paths, text encodings and CSV.
#include <algorithm>
#include <cmath>

#include "sim/commands/fit/log/log_file.hpp"
#include "sim/commands/fit/log/log_reader.hpp"
#include "sim/io/csv/csv.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/text_file.hpp"
#include "sim/server/pacer.hpp"
#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {
namespace {

using namespace sim;

void run_duration(std::string_view input) {
  const std::int64_t ms = parse_milliseconds(input);
  require(ms >= 0 && ms <= limits::duration_ms, "a duration is within its limits");
  const Ticks ticks = parse_ticks(input);
  require(ticks * 100 == ms && parse_ticks(format_ticks(ticks)) == ticks, "a duration reads back");
}

void run_numbers(std::string_view input) {
  std::vector<int> numbers = parse_numbers(input, 120, "zone");
  std::sort(numbers.begin(), numbers.end());
  require(!numbers.empty() && numbers.front() >= 0 && numbers.back() < 120, "the zones exist");
  require(std::adjacent_find(numbers.begin(), numbers.end()) == numbers.end(), "none comes twice");
}

void run_hex(std::string_view input) {
  const bus::Bytes bytes = parse_hex(input);
  require(parse_hex(format_hex(bytes)) == bytes, "hex reads back");
}

void run_speed(std::string_view input) { require(parse_speed(input) > 0, "time runs forward"); }

// The first byte chooses the notation.
void run_notations(std::string_view input) {
  constexpr std::array parsers{run_duration, run_numbers, run_hex, run_speed};
  if (!input.empty()) parsers[input.front() & 3](input.substr(1));
}

Seeds notation_seeds() {
  return {"0250ms", "01h30min", "01.5s", "03650d", "11,3,5-8", "1*", "201 03 ff", "3max", "30.5"};
}

const Twin& mixed_twin() {
  static const Twin twin(std::make_shared<const Rail>(read_rail(Document(R"({"devices": [
    {"name": "oven", "model": "fp1600", "zones": 2}, {"name": "3", "model": "r2000", "zones": 4}
  ]})",
                                                                         "mixed")
                                                                    .root())),
                         1);
  return twin;
}

void run_paths(std::string_view input) {
  const std::vector<Value> values = find_values(mixed_twin(), input);
  require(!values.empty(), "a path names a value");
  for (const Value& value : values) require(std::isfinite(value.read(mixed_twin())), value.path);
  const std::string& path = values.back().path;
  require(find_values(mixed_twin(), path).front().path == path, "a value's own path finds it");
}

Seeds path_seeds() {
  return {
      "oven/zone/1-2/SET", "*/zone/*/alarm/lo",   "3/zone/1,3/0x40", "oven/zone/1/P04", "time_s",
      "oven/contact/lo",   "oven/input/function", "load/*/power_w",  "mains/l1",        "findings",
      "endpoint/fe3"};
}

// Any encoding, and JSON's syntax.
void run_text(std::string_view input) {
  const std::string written =
      to_text(Document(decode_text(std::string(input), "text"), "text").root().json());
  require(to_text(Document(written, "again").root().json()) == written, "JSON reads back");
}

Seeds text_seeds() {
  using namespace std::string_literals;
  return {R"({"a": [1, -2.5e3, true, null, "\u00e4\n"], /* b */ "c": {}} // d)",
          "\xEF\xBB\xBF[\"\xC3\xA4\"]\r\n",
          "\xFF\xFE[\0\"\0=\xD8\0\xDE\"\0]\0"s,
          "\0[\0001\0]"s,
          "\0\0\xFE\xFF\0\0\0001"s,
          "\"20 \xB0 \x80\""};
}

void run_csv(std::string_view input) {
  const Csv csv(std::string(input), "csv");
  std::size_t line = 0;
  for (const CsvRow& row : csv.rows()) {
    require(row.line > line && !row.cells.empty(), "rows are in order, and have content");
    line = row.line;
  }
  if (csv.rows().empty()) return;
  std::string written = "sep=;\n";
  for (const std::string_view cell : csv.rows().front().cells) written += csv_quoted(cell) + ";";
  const Csv again(written, "again");
  require(again.rows().size() == 1 && again.rows().front().cells == csv.rows().front().cells,
          "a row reads back");
}

void run_log(std::string_view input) {
  const Csv csv = mended_log(std::string(input), "log");
  const Log log = read_log(csv, {});
  const std::vector<double>& time_s = log.recording.time_s;
  const auto all_finite = [](const std::vector<double>& values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
  };
  require(all_finite(time_s) && std::ranges::is_sorted(time_s) && time_s.front() == 0 &&
              time_s.back() > 0,
          "time runs forward from 0");
  for (const thermal::ZoneRecord& zone : log.recording.zones) {
    require(zone.output.size() == time_s.size() && zone.temperature_c.size() == time_s.size(),
            "a zone has every row");
    require(all_finite(zone.output) && std::isfinite(zone.mean_c()), "a zone's values are finite");
  }
  read_matching_log(csv, {}, log);
}

// One heat-up in several dialects. In a row, # and @ are the two digits of its number.
Seeds log_seeds() {
  const std::array<std::pair<std::string, std::string>, 5> dialects{{
      {"time_s,output_pct,temperature_c\n", "#@,#0,#@.5\n"},
      {"sep=;\r\nDatum;Zeit;Stellgrad 1 [%];Ist 1 [\xB0"
       "C]\r\n",
       "31.12.2024;23:5#:0@;#0,0;#@,5\r\n"},
      {"# log\nTimestamp\tQ1\tQ2\tT1\tT2\n", "2024-03-01T12:0#:0@.5+01:00\t#0\t0\t#@\t2#.@\n"},
      {"\"Time\",\"Heater\",\"Temp\"\n\"\",\"%\",\"degF\"\n",
       "\"3/1/24 1:0#:0@ PM\",#0%,\"1#@ F\"\n"},
      {"", "#@000  #0  #@.25\n"},
  }};
  Seeds seeds;
  for (const auto& [heading, pattern] : dialects) {
    std::string& seed = seeds.emplace_back(heading);
    for (int number = 20; number < 45; ++number) {
      std::string row = pattern;
      std::ranges::replace(row, '#', static_cast<char>('0' + number / 10));
      std::ranges::replace(row, '@', static_cast<char>('0' + number % 10));
      seed += row;
    }
  }
  return seeds;
}

}  // namespace

std::vector<Target> text_targets() {
  return {{"notations", 20000, run_notations, notation_seeds},
          {"paths", 600, run_paths, path_seeds},
          {"text", 10000, run_text, text_seeds},
          {"csv", 2000, run_csv, log_seeds},
          {"log", 600, run_log, log_seeds}};
}

}  // namespace zonetwin::fuzz
