#include "sim/commands/fit/log/table.hpp"

#include <fmt/core.h>

#include <cmath>

#include "sim/commands/fit/log/aligned_rows.hpp"
#include "sim/commands/fit/log/own_times.hpp"
#include "sim/commands/fit/log/pivot.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

using Rows = std::span<const CsvRow>;

bool is_value(std::string_view cell) { return parse_number(cell) || parse_timestamp(cell); }

bool is_moment(std::string_view cell) {
  const Timestamp stamp = parse_timestamp(cell).value_or(Timestamp());
  return stamp.has_date() && stamp.clock_fields > 0;
}

// A tag's row may have a word for its value.
bool holds_values(const CsvRow& row) {
  return std::ranges::count_if(row.cells, is_value) >= 2 ||
         (std::ranges::any_of(row.cells, is_moment) &&
          std::ranges::any_of(row.cells, [](auto cell) { return parse_switch(cell).has_value(); }));
}

bool holds_units(const CsvRow& row) {
  const Names units{"s", "sec", "ms", "min", "h", "hh",  "mm",   "ss",    "%", "c",  "degc", "degf",
                    "f", "k",   "w",  "a",   "v", "deg", "unit", "units", "m", "ma", "rpm"};
  return std::ranges::all_of(row.cells, [&](std::string_view cell) {
    return std::ranges::all_of(words_of(cell), [&](auto& word) { return is_among(word, units); });
  });
}

bool holds_names(const CsvRow& row) {
  const auto is_name = [](std::string_view cell) { return !cell.empty() && !is_value(cell); };
  return std::ranges::count_if(row.cells, is_name) >= 2 && !is_value(row.cells[0]) &&
         !holds_values(row) && !holds_units(row) && std::ranges::none_of(row.cells, is_moment);
}

// Settings above the table may hold numbers too, so the table is the first run of like rows.
Rows::iterator first_values(Rows rows) {
  const auto alike = [](const CsvRow& a, const CsvRow& b) {
    return holds_values(a) && holds_values(b) && (is_value(a.cells[0]) || a.cells[0] == b.cells[0]);
  };
  const auto run = std::ranges::adjacent_find(rows, alike);
  return run != rows.end() ? run : std::ranges::find_if(rows, holds_values);
}

// A scope lists each channel's properties above its times and values: "Name", "Data-Type" and so
// on.
std::optional<CsvRow> scope_header(Rows above) {
  const auto row_of = [&](std::string_view key) {
    return std::ranges::find_if(
        above, [&](const CsvRow& row) { return row.cell(0) == key && row.cell(2) == key; });
  };
  if (row_of("Name") == above.end()) return std::nullopt;
  CsvRow header = *row_of("Name");
  for (std::size_t i = 0; i < header.cells.size(); i += 2)
    header.cells[i] = row_of("SampleTime[ms]") != above.end() ? "Time (ms)" : "Time";
  return header;
}

// The mark that the most cells prove.
char decimal_mark(const std::vector<const CsvRow*>& rows) {
  constexpr int enough = 1000;
  int points = 0;
  int commas = 0;
  for (const CsvRow* row : rows) {
    for (const std::string_view cell : row->cells) {
      const char mark = parse_number(cell).value_or(Number{}).decimal;
      points += mark == '.' ? 1 : 0;
      commas += mark == ',' ? 1 : 0;
    }
    if (points + commas > enough) break;
  }
  if (points + commas == 0) return 0;
  return commas > points ? ',' : '.';
}

// A PLC's address in a name, as in "Heater"(%QW80), would pass for the unit percent.
void drop_address(std::string& name) {
  const std::size_t at = name.find("(%");
  if (at != std::string::npos && at > 0 && name.ends_with(')') &&
      name.find_first_of("IQMDEA", at) == at + 2)
    name = trim_blanks(std::string_view(name).substr(0, at));
}

// Half a number reads as a whole one, so a last line that looks short is not trusted.
void drop_cut_row(LogTable& table) {
  if (table.rows.size() < 2) return;
  const CsvRow& last = *table.rows.back();
  const CsvRow& before = *table.rows.end()[-2];
  const bool is_short = last.cells.size() < before.cells.size() ||
                        (last.cells.size() == before.cells.size() &&
                         last.cells.back().size() < before.cells.back().size());
  if (!is_short || last.line != table.csv->rows().back().line ||
      (table.csv->ends_its_line() && last.cells.size() > 1))
    return;
  table.notes.push_back(fmt::format("Line {} seems to be cut off, and was left out.", last.line));
  table.rows.pop_back();
}

}  // namespace

std::vector<double> LogTable::levels(std::size_t column) const {
  std::vector<double> values = numbers(column);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (std::isnan(values[row])) values[row] = parse_switch(rows[row]->cell(column)).value_or(NAN);
  }
  return values;
}

bool LogTable::is_switch(std::size_t column) const {
  return std::ranges::none_of(rows,
                              [&](const CsvRow* row) {
                                return parse_number(row->cell(column)).value_or(Number()).value > 1;
                              }) &&
         std::ranges::any_of(
             rows, [&](const CsvRow* row) { return parse_switch(row->cell(column)).has_value(); });
}

std::size_t LogTable::filled(std::size_t column) const {
  return std::ranges::count_if(rows, [&](const CsvRow* row) { return !row->cell(column).empty(); });
}

std::vector<double> LogTable::numbers(std::size_t column) const {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const CsvRow* row : rows) {
    const auto number = parse_number(row->cell(column));
    if (number && number->doubtful_mark == ',' && decimal == 0) {
      csv->fail(*row, fmt::format("the comma in {} may mark decimals or thousands; say which the "
                                  "log uses for decimals with --decimal comma or --decimal point",
                                  in_quotes(row->cell(column))));
    }
    values.push_back(number ? number->resolved(decimal) : NAN);
  }
  return values;
}

std::vector<std::string> LogTable::unit_words(std::size_t column) const {
  for (const CsvRow* row : rows) {
    if (const auto number = parse_number(row->cell(column))) {
      return words_of(fmt::format("{} {}", names[column], number->unit));
    }
  }
  return words_of(names[column]);
}

void LogTable::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", csv->name(), cause));
}

void LogTable::spread(std::vector<std::string> new_names, std::vector<CsvRow> new_rows) {
  names = std::move(new_names);
  own_rows = std::make_shared<std::vector<CsvRow>>(std::move(new_rows));
  rows.clear();
  for (const CsvRow& row : *own_rows) rows.push_back(&row);
  is_pivoted = true;
}

void LogTable::check_spread(const CsvRow& row, std::size_t row_count,
                            std::size_t column_count) const {
  constexpr std::size_t most_cells = 20'000'000;
  if (row_count * column_count > most_cells)
    csv->fail(row, "there are too many tags and times; export only the tags of the zones");
}

LogTable find_table(const Csv& csv, char decimal) {
  LogTable table{&csv};
  if (csv.separator() == ' ')
    table.own_rows = std::make_shared<std::vector<CsvRow>>(aligned_rows(csv));
  const Rows rows = table.own_rows ? *table.own_rows : csv.rows();
  const auto values = first_values(rows);
  if (values == rows.end()) {
    table.fail("found no rows of numbers; a log has columns of time, output and temperature");
  }
  const std::optional<CsvRow> scope = scope_header(Rows(rows.begin(), values));
  auto begin = values;
  while (!scope && begin != rows.begin() && !holds_names(begin[-1])) --begin;
  const CsvRow none;
  const CsvRow& header = scope ? *scope : begin != rows.begin() ? begin[-1] : none;
  const CsvRow& units = begin != values && holds_units(*begin) ? *begin : none;

  // Rows of text alone are comments, repeated headers and the like.
  for (const CsvRow& row : Rows(&header != &none ? begin : values, rows.end())) {
    if (row.cells[0].starts_with('#') && !holds_values(row)) continue;
    if (std::ranges::any_of(row.cells, is_value)) table.rows.push_back(&row);
  }
  drop_cut_row(table);
  std::size_t columns = header.cells.size();
  for (const CsvRow* row : table.rows) {
    if (csv.separator() == ',' && &header != &none && row->cells.size() > header.cells.size() &&
        is_value(row->cells.back())) {
      csv.fail(*row, fmt::format("{} values stand under {} names; if the numbers have decimal "
                                 "commas, save the log with semicolons between the columns",
                                 row->cells.size(), header.cells.size()));
    }
    columns = std::max(columns, row->cells.size());
  }
  for (std::size_t i = 0; i < columns; ++i) {
    std::string name(trim_blanks(header.cell(i).substr(header.cell(i).starts_with('#') ? 1 : 0)));
    std::ranges::replace_if(
        name, [](unsigned char byte) { return byte < ' '; }, ' ');
    drop_address(name);
    if (name.empty()) name = fmt::format("column {}", i + 1);
    const std::string_view unit = units.cell(i);
    if (!unit.empty())
      name += fmt::format(fmt::runtime(unit.find_first_of("([") == 0 ? " {}" : " ({})"), unit);
    table.names.push_back(std::move(name));
  }
  table.decimal = decimal != 0 ? decimal : decimal_mark(table.rows);
  merge_own_times(table);
  if (!table.is_pivoted) pivot(table);
  return table;
}

}  // namespace zonetwin::sim
