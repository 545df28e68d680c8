#include "sim/io/error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace zonetwin::sim {
namespace {

constexpr std::size_t longest_quote = 80;
constexpr std::size_t most_names_listed = 64;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

// Edits between two words, ignoring case; swapped neighbours count as one.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = above;
    above = row;
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min(
          {above[j] + 1, row[j - 1] + 1, above[j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min(text.size(), longest_quote);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string result = "\"";
  for (const char letter : text.substr(0, length)) {
    const auto byte = static_cast<unsigned char>(letter);
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, letter);
  }
  return result + (length < text.size() ? "...\"" : "\"");
}

std::string unknown(std::string_view what, std::string_view given, const Names& valid) {
  std::string message = fmt::format("unknown {} {}", what, in_quotes(given));
  given = given.substr(0, longest_quote);
  std::string_view nearest;
  std::size_t least = given.size() / 3 + 2;
  for (const std::string_view name : valid) {
    // A forgotten unit, "ambient" for "ambient_c", is as near as a slip of two letters.
    const bool stem = given.size() > 2 && name.starts_with(given);
    const std::size_t edits = std::min(distance(given, name), stem ? 2 : longest_quote);
    if (edits < least && edits < name.size()) {
      least = edits;
      nearest = name;
    }
  }
  if (!nearest.empty()) return fmt::format("{}; did you mean {}?", message, in_quotes(nearest));
  if (valid.empty()) return message + "; there are none here";
  for (std::size_t i = 0; i < std::min(valid.size(), most_names_listed); ++i) {
    message += fmt::format("{}{}", i == 0 ? "; valid here: " : ", ", valid[i]);
  }
  return message;
}

}  // namespace zonetwin::sim
