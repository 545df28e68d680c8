#include "sim/rail/device/import/sheet.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cmath>

#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

using core::Scope;

constexpr int most_zones = 1000;

struct Heading {
  Scope scope = Scope::device;
  std::size_t name_column = 0;
  std::vector<SheetCell> values;
  std::vector<bool> passed_over;  // by column: it has a title that is no zone's
};

std::string capitals(std::string_view text) {
  std::string name(text);
  for (char& letter : name) letter = std::toupper(static_cast<unsigned char>(letter));
  return name;
}

std::optional<int> zone_of(std::string_view title) {
  const std::vector<std::string> words = words_of(title);
  return words.size() == 2 && words[0] == "zone" ? parse_int(words[1]) : std::nullopt;
}

bool is_zone_title(std::string_view title) { return zone_of(title).has_value(); }
bool is_value_title(std::string_view title) { return is_among(capitals(title), {"VALUE", "WERT"}); }

void add_column(const Csv& csv, const CsvRow& row, std::size_t i, Heading& heading) {
  const int zone = zone_of(row.cells[i]).value_or(1);
  if (zone < 1 || zone > most_zones) {
    csv.fail(row, fmt::format("column {}: there is no zone {}; they count from 1", i + 1, zone));
  }
  if (std::ranges::count(heading.values, zone - 1, &SheetCell::zone) > 0) {
    csv.fail(row, fmt::format("column {}: {} is there twice", i + 1, in_quotes(row.cells[i])));
  }
  heading.values.push_back({zone - 1, i + 1, {}});
}

std::optional<Heading> read_heading(const Csv& csv, const CsvRow& row,
                                    std::vector<std::string>& warnings) {
  const auto title = std::ranges::find(row.cells, "PARAMETER", capitals);
  if (title == row.cells.end()) return std::nullopt;
  const bool zonal = std::ranges::any_of(row.cells, is_zone_title);
  if (!zonal && std::ranges::none_of(row.cells, is_value_title)) {
    // A title of the whole sheet may be this one word.
    if (row.cells.size() == 1) return std::nullopt;
    csv.fail(row, R"(expected "Value", or "Zone 1" and so on, beside "Parameter")");
  }
  Heading heading{zonal ? Scope::zone : Scope::device,
                  static_cast<std::size_t>(title - row.cells.begin()),
                  {},
                  std::vector<bool>(row.cells.size())};
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (zonal ? is_zone_title(row.cells[i]) : is_value_title(row.cells[i])) {
      add_column(csv, row, i, heading);
    } else if (i > heading.name_column && !row.cells[i].empty()) {
      heading.passed_over[i] = true;
      warnings.push_back(fmt::format("{}:{}: column {} is skipped, as {} names no zone or value",
                                     csv.name(), row.line, i + 1, in_quotes(row.cells[i])));
    }
  }
  return heading;
}

// A number outside the columns means that the row has slipped, as by a decimal comma.
void check_alignment(const Csv& csv, const CsvRow& row, const Heading& heading) {
  for (std::size_t i = heading.name_column + 1; i < row.cells.size(); ++i) {
    const bool titled = (i < heading.passed_over.size() && heading.passed_over[i]) ||
                        std::ranges::count(heading.values, i + 1, &SheetCell::column) > 0;
    if (titled || !parse_number(row.cells[i])) continue;
    csv.fail(row, fmt::format("column {}: {} has no heading; add the heading, or remove the cell",
                              i + 1, in_quotes(row.cells[i])));
  }
}

}  // namespace

std::vector<SheetRow> read_sheet(const Csv& csv, std::vector<std::string>& warnings) {
  std::vector<SheetRow> rows;
  std::optional<Heading> heading;
  for (const CsvRow& row : csv.rows()) {
    if (auto next = read_heading(csv, row, warnings)) {
      if (!heading && &row != csv.rows().data()) {
        warnings.push_back(fmt::format("{}:{}: the lines above this first heading are skipped",
                                       csv.name(), row.line));
      }
      heading = std::move(next);
    } else if (heading) {
      check_alignment(csv, row, *heading);
      SheetRow read{row.line, heading->scope, capitals(row.cell(heading->name_column)),
                    heading->values};
      for (SheetCell& cell : read.cells) cell.text = row.cell(cell.column - 1);
      const bool blank =
          std::ranges::all_of(read.cells, &std::string_view::empty, &SheetCell::text);
      if (!read.name.empty() || !blank) rows.push_back(std::move(read));
    }
  }
  if (rows.empty()) {
    throw InputError(fmt::format(
        R"({}: there are no rows under a heading "Parameter", "Value" or "Parameter", "Zone 1")",
        csv.name()));
  }
  return rows;
}

std::string place_of(const Csv& csv, const SheetRow& row, const SheetCell& cell) {
  return fmt::format("{}:{}: column {}", csv.name(), row.line, cell.column);
}

int read_raw(const Csv& csv, const SheetRow& row, const SheetCell& cell) {
  const std::optional<Number> number = parse_number(cell.text);
  const std::string_view problem =
      !number                      ? "is not a number"
      : !number->unit.empty()      ? "is not a bare number; values are raw"
      : number->doubtful_mark != 0 ? "may be a fraction or thousands; write digits only"
      : number->value != std::trunc(number->value) ? "is not a whole number; values are raw"
      : std::abs(number->value) > 1e9              ? "is out of range"
                                                   : "";
  if (problem.empty()) return static_cast<int>(number->value);
  throw InputError(fmt::format("{}: {} for {} {}", place_of(csv, row, cell), in_quotes(cell.text),
                               row.name, problem));
}

}  // namespace zonetwin::sim
