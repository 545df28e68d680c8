// Cells for the CSV files that we write.
#pragma once

#include <string>
#include <string_view>

namespace zonetwin::sim {

// In quotes, if it needs them.
inline std::string csv_quoted(std::string_view text) {
  if (text.find_first_of(",;\"\t\r\n") == std::string_view::npos) return std::string(text);
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

// Users' text, which no spreadsheet must take for a formula.
inline std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
  return csv_quoted(std::string(formula ? "'" : "").append(text));
}

}  // namespace zonetwin::sim
