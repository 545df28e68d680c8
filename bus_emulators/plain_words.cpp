#include "bus_emulators/plain_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus {
namespace {

bool continues(const ParameterRef& word, const ParameterRef& next) {
  return word.parameter == next.parameter &&
         (word.parameter == nullptr || next.zone == word.zone + 1);
}

std::string name_run(const ParameterRef& first, const ParameterRef& last) {
  if (first.parameter == nullptr) return "nothing";
  if (&first == &last) return name_of(*first.parameter, first.zone);
  return fmt::format("{} of zones {}-{}", first.parameter->name, first.zone + 1, last.zone + 1);
}

}  // namespace

std::string name_words(std::span<const ParameterRef> words) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < words.size(); first = ++last) {
    while (last + 1 < words.size() && continues(words[last], words[last + 1])) ++last;
    text += (first == 0 ? "" : ", ") + name_run(words[first], words[last]);
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string list_values(std::span<const int> values) {
  return fmt::format("{}", fmt::join(values, ", "));
}

std::string printable(std::string_view text) {
  std::string shown(text.substr(0, 40));
  std::ranges::replace_if(
      shown, [](char letter) { return letter < ' ' || letter > '~'; }, '.');
  return shown;
}

}  // namespace zonetwin::bus
