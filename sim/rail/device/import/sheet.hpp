// The layout of a parameter CSV, whatever the model:
//
//   Parameter;Value
//   ENA;1
//   Parameter;Zone 1;Zone 2
//   SET;2000;0
//
// A heading rules the rows up to the next one. Columns to the left of "Parameter" are passed over.
#pragma once

#include <string>
#include <vector>

#include "controller_core/model/parameter.hpp"
#include "sim/io/csv/csv.hpp"

namespace zonetwin::sim {

struct SheetCell {
  int zone;            // from 0, and 0 in a row of the whole device
  std::size_t column;  // from 1
  std::string_view text;
};

struct SheetRow {
  std::size_t line;
  core::Scope scope;
  std::string name;              // in capitals
  std::vector<SheetCell> cells;  // one for each value column of its heading, even if empty
};

// The rows are valid as long as the Csv is. Throws InputError.
std::vector<SheetRow> read_sheet(const Csv& csv, std::vector<std::string>& warnings);

// "oven.csv:28: column 3"
std::string place_of(const Csv& csv, const SheetRow& row, const SheetCell& cell);

// Throws InputError unless the cell holds a whole number beyond doubt.
int read_raw(const Csv& csv, const SheetRow& row, const SheetCell& cell);

}  // namespace zonetwin::sim
