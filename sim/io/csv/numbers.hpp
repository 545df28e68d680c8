// Numbers as spreadsheets show them: with a decimal comma, digit groups or a unit behind.
#pragma once

#include <optional>
#include <string_view>

namespace zonetwin::sim {

struct Number {
  double value = 0;
  char decimal = 0;        // the decimal mark that this spelling proves, if any
  char doubtful_mark = 0;  // as in "1,234", where `value` takes it as the decimal mark
  std::string_view unit;

  // With the file's decimal mark, which is 0 if it is unknown.
  double resolved(char mark) const {
    return doubtful_mark != 0 && mark != 0 && mark != doubtful_mark ? value * 1000 : value;
  }
};

// "on", "FALSE", "ein" and their like, as 1 or 0.
std::optional<double> parse_switch(std::string_view text);

// Only finite numbers.
std::optional<Number> parse_number(std::string_view text);

}  // namespace zonetwin::sim
