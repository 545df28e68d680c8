#include "sim/commands/fit/log/aligned_rows.hpp"

#include <algorithm>
#include <map>

#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"

namespace zonetwin::sim {
namespace {

using Joins = bool (*)(std::string_view left, std::string_view right);

// Only cells with one space between them are joined.
CsvRow joined(const CsvRow& row, Joins joins) {
  CsvRow result{row.line};
  for (const std::string_view cell : row.cells) {
    std::string_view* last = result.cells.empty() ? nullptr : &result.cells.back();
    if (last != nullptr && last->data() + last->size() + 1 == cell.data() && joins(*last, cell)) {
      *last = {last->data(), last->size() + 1 + cell.size()};
    } else {
      result.cells.push_back(cell);
    }
  }
  return result;
}

bool is_name_s_part(std::string_view left, std::string_view right) {
  return !parse_number(left) || !parse_number(right);
}

bool is_unit(std::string_view left, std::string_view right) {
  return left == "#" || right.find_first_of("([") == 0;
}

bool is_date_and_clock(std::string_view left, std::string_view right) {
  return parse_timestamp(left) && !parse_number(left) &&
         (right == "AM" || right == "PM" ||
          parse_timestamp(right).value_or(Timestamp()).clock_fields > 0);
}

bool is_mostly_numbers(const CsvRow& row) {
  return 2 * std::ranges::count_if(
                 row.cells, [](auto cell) { return parse_number(cell) || parse_timestamp(cell); }) >
         std::ssize(row.cells);
}

}  // namespace

std::vector<CsvRow> aligned_rows(const Csv& csv) {
  const std::vector<CsvRow>& rows = csv.rows();
  const auto first = std::ranges::adjacent_find(rows, [](const CsvRow& a, const CsvRow& b) {
    return a.cells.size() > 1 && a.cells.size() == b.cells.size() && is_mostly_numbers(a) &&
           is_mostly_numbers(b);
  });
  if (first == rows.end()) return rows;
  const Joins never = [](std::string_view, std::string_view) { return false; };
  for (const Joins in_data : {never, Joins{is_date_and_clock}}) {
    const std::size_t width = joined(*first, in_data).cells.size();
    std::vector<CsvRow> result;
    for (auto row = rows.begin(); row != first; ++row) {
      for (const Joins in_names : {Joins{is_name_s_part}, Joins{is_unit}, never}) {
        CsvRow names = joined(*row, in_names);
        if (names.cells.size() != width) continue;
        result.push_back(std::move(names));
        break;
      }
    }
    // Names that do not line up are worse than none.
    if (result.empty() && in_data == never) continue;
    for (auto row = first; row != rows.end(); ++row) result.push_back(joined(*row, in_data));
    return result;
  }
  return rows;
}

}  // namespace zonetwin::sim
