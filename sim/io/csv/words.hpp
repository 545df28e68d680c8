// Column names and dates, taken apart so that their spelling does not matter.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/error.hpp"

namespace zonetwin::sim {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

// The runs of letters, in lower case, and of digits. A capital after a small letter begins a word.
// "%" is a word, and a degree sign is spelled "deg".
std::vector<std::string> words_of(std::string_view text);

inline bool is_among(std::string_view word, const Names& names) {
  return std::ranges::find(names, word) != names.end();
}

inline bool has_any(const std::vector<std::string>& words, const Names& names) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, names); });
}

}  // namespace zonetwin::sim
