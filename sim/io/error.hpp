// A mistake in what the user gave us. Its message names the place and the cause.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace zonetwin::sim {

class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Names = std::vector<std::string_view>;

// `unknown key "zonse"; did you mean "zones"?`, or the valid names where none is near.
std::string unknown(std::string_view what, std::string_view given, const Names& valid);

// Users' text in quotes, cut short and without control characters.
std::string in_quotes(std::string_view text);

// The `name` of every row of a table.
template <class Table>
Names names_of(const Table& table) {
  Names names;
  for (const auto& row : table) names.emplace_back(row.name);
  return names;
}

// The row of a table that has this `name`, or null.
template <class Table>
auto* find_named(Table& table, std::string_view name) {
  for (auto& row : table) {
    if (row.name == name) return &row;
  }
  return static_cast<decltype(&*std::begin(table))>(nullptr);
}

}  // namespace zonetwin::sim
