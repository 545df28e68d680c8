#include "sim/commands/fit/log/column_names.hpp"

#include <array>
#include <map>

#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

struct Clue {
  ColumnKind kind;
  std::string_view words;
};

// The first row with a word of the name decides, so "Heater 1 temperature" is a temperature.
constexpr std::array<Clue, 10> clues{{
    {ColumnKind::time,
     "time timestamp datetime date stamp elapsed millis micros uptime runtime zeit uhrzeit datum "
     "zeitstempel laufzeit"},
    {ColumnKind::other,
     "sp set setpoint setpt tsp sv soll sollwert solltemp solltemperatur target ref reference "
     "current strom alarm status quality model pred predicted sim simulated error deviation limit "
     "mode w kw watt watts humidity fault flag ok valid broken bruch err enable enabled adc "
     "voltage"},
    {ColumnKind::ambient,
     "ambient amb tamb room outside outdoor umgebung umgebungstemperatur raum raumtemperatur"},
    {ColumnKind::process,
     "fan blower door screw rpm speed shots cool cooler cooling lüfter luefter tür tuer drehzahl "
     "kühlung kühlen"},
    {ColumnKind::temperature, "degc degf deg celsius fahrenheit kelvin"},
    {ColumnKind::output,
     "% pct percent output out op mv cv co duty pwm stellgrad stellwert yav ssr relay relais "
     "ausgang"},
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
  // "Fan temperature" and "Cooling zone temp" are temperatures, and "process/x" is the twin's own.
  if (meaning.kind == ColumnKind::process &&
      has_any(words, {"degc", "degf", "temp", "temperature", "temperatur"}))
    meaning.kind = ColumnKind::temperature;
  if (name.starts_with("process/")) meaning.kind = ColumnKind::process;
  for (const std::string& word : words_of(name.substr(0, name.find_first_of("([", 1)))) {
    if (const auto number = parse_int(word)) meaning.numbers.push_back(*number);
  }
  return meaning;
}

// A German controller's X is its actual value and its Y the output, whatever else they are called.
void read_x_and_y(const std::vector<std::string>& names, std::vector<ColumnMeaning>& meanings) {
  std::map<std::vector<std::string>, std::size_t> places;
  for (std::size_t i = 0; i < names.size(); ++i)
    places[words_of(names[i].substr(0, names[i].find_first_of("([", 1)))] = i;
  for (const auto& [words, x] : places) {
    std::vector<std::string> partner = words;
    const auto letter = std::ranges::find(partner, "x");
    if (letter == partner.end() || meanings[x].kind == ColumnKind::time) continue;
    *letter = "y";
    const auto y = places.find(partner);
    if (y == places.end()) continue;
    partner.erase(letter);
    meanings[x] = {ColumnKind::temperature, partner, meanings[x].numbers};
    meanings[y->second] = {ColumnKind::output, partner, meanings[x].numbers};
  }
}

}  // namespace

std::vector<ColumnMeaning> meanings_of(const std::vector<std::string>& names) {
  std::vector<ColumnMeaning> meanings;
  meanings.reserve(names.size());
  for (const std::string& name : names) meanings.push_back(meaning_of(name));
  read_x_and_y(names, meanings);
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
