// A log's names and rows, found among the titles, units and totals around them.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/io/csv/csv.hpp"

namespace zonetwin::sim {

struct LogTable {
  const Csv* csv;
  // With the unit from a row of units. A column without a name is called "column 3".
  std::vector<std::string> names;
  std::vector<const CsvRow*> rows;
  char decimal = 0;  // the file's decimal mark, or 0 if no cell shows it
  // A column is then empty wherever its tag was not logged, and the rows are in any order.
  bool is_pivoted = false;
  std::shared_ptr<const std::vector<CsvRow>> own_rows;  // if they are not the file's
  std::vector<std::string> notes;

  // A column's numbers, with NaN for any other cell. Throws InputError for a doubtful comma.
  std::vector<double> numbers(std::size_t column) const;
  // The same with 1 and 0 for words such as "on" and "off".
  std::vector<double> levels(std::size_t column) const;
  // Whether it has such words, and no number above 1.
  bool is_switch(std::size_t column) const;
  std::size_t filled(std::size_t column) const;
  // The words of a column's name, and of the unit behind its first number.
  std::vector<std::string> unit_words(std::size_t column) const;
  [[noreturn]] void fail(std::string_view cause) const;

  // Makes it a pivoted table. `check_spread` throws InputError at a row that makes one too large.
  void spread(std::vector<std::string> new_names, std::vector<CsvRow> new_rows);
  void check_spread(const CsvRow& row, std::size_t row_count, std::size_t column_count) const;
};

// `decimal` is the user's mark, or 0. Throws InputError if there are no rows of values.
LogTable find_table(const Csv& csv, char decimal);

}  // namespace zonetwin::sim
