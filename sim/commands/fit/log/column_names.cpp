#include "sim/commands/fit/log/column_names.hpp"

#include <array>

#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

struct Clue {
  ColumnKind kind;
  std::string_view words;
};

// The first row with a word of the name decides, so "Heater 1 temperature" is a temperature.
constexpr std::array<Clue, 8> clues{{
    {ColumnKind::time, "time timestamp datetime date stamp elapsed zeit uhrzeit datum zeitstempel"},
    {ColumnKind::other,
     "sp set setpoint setpt tsp sv soll sollwert target ref reference ambient amb tamb room "
     "outside outdoor umgebung current strom alarm status quality model pred predicted sim "
     "simulated error "
     "deviation limit mode w kw watt watts humidity"},
    {ColumnKind::temperature, "degc degf deg celsius fahrenheit kelvin"},
    {ColumnKind::output, "% pct percent output out op mv cv co duty pwm stellgrad stellwert yav"},
    {ColumnKind::temperature,
     "temp temperature temperatur pv actual ist istwert isttemperatur sensor tc thermocouple"},
    {ColumnKind::output, "heater heat heating htr power heizung leistung heizleistung q h u"},
    {ColumnKind::time, "s sec secs second seconds sekunden ms min minutes hours epoch"},
    {ColumnKind::temperature, "t c"},
}};

ColumnMeaning meaning_of(const std::string& name) {
  ColumnMeaning meaning;
  const std::vector<std::string> words = words_of(name);
  meaning.zone = words;
  for (const Clue& clue : clues) {
    const Names known = split(clue.words, ' ');
    const bool undecided = meaning.zone.size() == words.size();
    if (undecided && has_any(words, known)) meaning.kind = clue.kind;
    std::erase_if(meaning.zone, [&](const std::string& word) { return is_among(word, known); });
  }
  for (const std::string& word : words_of(name.substr(0, name.find_first_of("([", 1)))) {
    if (const auto number = parse_int(word)) meaning.numbers.push_back(*number);
  }
  return meaning;
}

}  // namespace

std::vector<ColumnMeaning> meanings_of(const std::vector<std::string>& names) {
  std::vector<ColumnMeaning> meanings;
  meanings.reserve(names.size());
  for (const std::string& name : names) meanings.push_back(meaning_of(name));
  // Single letters are read in the light of the other names. Returns whether a kind was missing.
  const auto fill = [&](ColumnKind kind, std::string_view letter, std::size_t most) {
    if (std::ranges::count(meanings, kind, &ColumnMeaning::kind) > 0) return false;
    for (std::size_t i = 0; i < names.size() && most > 0; ++i) {
      const std::vector<std::string> words = words_of(names[i]);
      if (words.empty() || words[0] != letter) continue;
      if (kind == ColumnKind::time && !meanings[i].numbers.empty()) continue;
      meanings[i].kind = kind;
      --most;
    }
    return true;
  };
  fill(ColumnKind::time, "t", 1);
  // y is the output in German usage, and the measured value in English.
  if (!fill(ColumnKind::temperature, "y", names.size()))
    fill(ColumnKind::output, "y", names.size());
  return meanings;
}

}  // namespace zonetwin::sim
