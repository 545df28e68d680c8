#include "sim/scenario/cut_recording.hpp"

#include <algorithm>
#include <array>

namespace zonetwin::sim {
namespace {

// How many brackets are open at the line's end. Negative if it closes one that it has not opened.
int open_brackets(std::string_view line) {
  int depth = 0;
  bool in_text = false;
  for (std::size_t i = 0; i < line.size() && depth >= 0; ++i) {
    const char letter = line[i];
    if (in_text && letter == '\\') ++i;
    if (letter == '"') in_text = !in_text;
    if (!in_text)
      depth += (letter == '{' || letter == '[' ? 1 : 0) - (letter == '}' || letter == ']' ? 1 : 0);
  }
  return depth;
}

// A recorder writes no conditions, so someone has added this.
bool has_condition(std::string_view line) {
  return std::ranges::any_of(
      std::array{R"("expect")", R"("until")", R"("hold")", R"("measure")"},
      [&](std::string_view verb) { return line.find(verb) != std::string_view::npos; });
}

}  // namespace

// A recording has one step to a line. A new step is written over the line "]}" that ends it.
std::optional<std::string> mend_cut_recording(std::string_view text) {
  const std::size_t end = text.find_last_not_of(" \r\n") + 1;
  const std::size_t start = text.rfind('\n', end - 1);
  if (start == std::string_view::npos) return std::nullopt;
  const std::string_view line = text.substr(start + 1, end - start - 1);
  const auto ended = [](std::string_view steps) {
    return std::string(steps.substr(0, steps.find_last_not_of(",\r") + 1)) + "\n]}";
  };
  if (line == "]" || line == "}" || line == "{") return ended(text.substr(0, start));
  if (line.ends_with(",]}") && open_brackets(line.substr(0, line.size() - 2)) == 0)
    return ended(text.substr(0, end - 2));
  const int open = open_brackets(line);
  if (open == 0) return ended(text.substr(0, end));
  const bool is_cut = open > 0 && !line.ends_with("]}") && !has_condition(line);
  return is_cut ? std::optional(ended(text.substr(0, start))) : std::nullopt;
}

}  // namespace zonetwin::sim
