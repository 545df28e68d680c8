// In a table that is laid out with spaces, names and timestamps may have spaces of their own.
#pragma once

#include "sim/io/csv/csv.hpp"

namespace zonetwin::sim {

// The rows of a file that spaces separate, with such cells joined again where that gives a row as
// many cells as the rows of numbers have.
std::vector<CsvRow> aligned_rows(const Csv& csv);

}  // namespace zonetwin::sim
