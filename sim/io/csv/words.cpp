#include "sim/io/csv/words.hpp"

#include <array>
#include <cctype>

namespace zonetwin::sim {
namespace {

struct Spelling {
  std::string_view sign;
  std::string_view plain;
};
constexpr std::array<Spelling, 12> spellings{{{"° ", " deg"},
                                              {"°", " deg"},
                                              {"º", " deg"},
                                              {"℃", " degc"},
                                              {"℉", " degf"},
                                              {"％", "%"},
                                              {"（", " "},
                                              {"）", " "},
                                              {"［", " "},
                                              {"］", " "},
                                              {"\u00A0", " "},
                                              {"\u202F", " "}}};

enum class Sort { other, digit, letter, percent };

Sort sort_of(unsigned char byte) {
  if (std::isdigit(byte) != 0) return Sort::digit;
  if (std::isalpha(byte) != 0 || byte >= 0x80) return Sort::letter;
  return byte == '%' ? Sort::percent : Sort::other;
}

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  std::string plain(text);
  for (const auto& [sign, spelled] : spellings) {
    for (std::size_t at = 0; (at = plain.find(sign, at)) != std::string::npos;) {
      plain.replace(at, sign.size(), spelled);
    }
  }
  std::vector<std::string> words;
  unsigned char before = ' ';
  for (const unsigned char byte : plain) {
    if (sort_of(byte) != Sort::other) {
      const bool hump = std::islower(before) != 0 && std::isupper(byte) != 0;
      const bool joins = sort_of(byte) == sort_of(before) && (!hump || words.back() == "deg");
      if (!joins) words.emplace_back();
      words.back() += static_cast<char>(std::tolower(byte));
    }
    before = byte;
  }
  return words;
}

}  // namespace zonetwin::sim
