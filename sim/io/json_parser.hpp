// The strict parse behind Document, and the way back from a value to its line.
#pragma once

#include <cstddef>
#include <string_view>

#include "sim/io/document.hpp"

namespace zonetwin::sim {

// Throws InputError with `name` and the line.
Json parse_json(std::string_view text, std::string_view name);

// The line of the value that is number `ordinal`, from 0, in reading order.
std::size_t line_of_value(std::string_view text, std::size_t ordinal);

}  // namespace zonetwin::sim
