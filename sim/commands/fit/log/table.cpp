#include "sim/commands/fit/log/table.hpp"

#include <fmt/core.h>

#include <cmath>

#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

using Rows = std::span<const CsvRow>;

bool is_value(std::string_view cell) { return parse_number(cell) || parse_timestamp(cell); }

bool holds_values(const CsvRow& row) { return std::ranges::count_if(row.cells, is_value) >= 2; }

bool holds_units(const CsvRow& row) {
  const Names units{"s",    "sec",  "ms", "min", "h", "hh", "mm", "ss",  "%",    "c",
                    "degc", "degf", "f",  "k",   "w", "a",  "v",  "deg", "unit", "units"};
  return std::ranges::all_of(row.cells, [&](std::string_view cell) {
    return std::ranges::all_of(words_of(cell), [&](auto& word) { return is_among(word, units); });
  });
}

bool holds_names(const CsvRow& row) {
  const auto is_name = [](std::string_view cell) { return !cell.empty() && !is_value(cell); };
  return std::ranges::count_if(row.cells, is_name) >= 2 && !is_value(row.cells[0]) &&
         !holds_values(row) && !holds_units(row);
}

// Settings above the table may hold numbers too, so the table is the first run of like rows.
Rows::iterator first_values(Rows rows) {
  const auto alike = [](const CsvRow& a, const CsvRow& b) {
    return holds_values(a) && holds_values(b) && (is_value(a.cells[0]) || a.cells[0] == b.cells[0]);
  };
  const auto run = std::ranges::adjacent_find(rows, alike);
  return run != rows.end() ? run : std::ranges::find_if(rows, holds_values);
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

}  // namespace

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

LogTable find_table(const Csv& csv, char decimal) {
  const Rows rows = csv.rows();
  LogTable table{&csv};
  const auto values = first_values(rows);
  if (values == rows.end()) {
    table.fail("found no rows of numbers; a log has columns of time, output and temperature");
  }
  auto begin = values;
  while (begin != rows.begin() && !holds_names(begin[-1])) --begin;
  const CsvRow none;
  const CsvRow& header = begin != rows.begin() ? begin[-1] : none;
  const CsvRow& units = begin != values && holds_units(*begin) ? *begin : none;

  // Rows of text alone are comments, repeated headers and the like.
  for (const CsvRow& row : Rows(&header != &none ? begin : values, rows.end())) {
    if (row.cells[0].starts_with('#') && !holds_values(row)) continue;
    if (std::ranges::any_of(row.cells, is_value)) table.rows.push_back(&row);
  }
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
    if (name.empty()) name = fmt::format("column {}", i + 1);
    const std::string_view unit = units.cell(i);
    if (!unit.empty())
      name += fmt::format(fmt::runtime(unit.find_first_of("([") == 0 ? " {}" : " ({})"), unit);
    table.names.push_back(std::move(name));
  }
  table.decimal = decimal != 0 ? decimal : decimal_mark(table.rows);
  return table;
}

}  // namespace zonetwin::sim
