// A scenario's "matrix": lists of values, every combination of which is a run.
// In the rest of the file, "${name}" stands for the run's value: as a whole text it becomes that
// value, whatever its type, and within a text or a key it is spelt out.
#pragma once

#include "sim/io/document.hpp"

namespace zonetwin::sim {

// 1 for a file without a matrix.
std::size_t count_cells(const Node& root);
// " [preset=extruder, zones=8]", or nothing.
std::string cell_label(const Node& root, std::size_t cell);
std::shared_ptr<const Document> fill_cell(const std::shared_ptr<const Document>& document,
                                          std::size_t cell);

}  // namespace zonetwin::sim
