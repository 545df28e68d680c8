#include "sim/commands/fit/log/columns.hpp"

#include <fmt/core.h>

#include <set>

#include "sim/commands/fit/log/column_names.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

using Indices = std::vector<std::size_t>;
constexpr std::size_t most_zones = 120;

std::string letters_of(std::string_view name) {
  std::string letters;
  for (const std::string& word : words_of(name)) letters += word;
  return letters;
}

class Chooser {
 public:
  explicit Chooser(const LogTable& table) : table_(table), meanings_(meanings_of(table.names)) {
    for (const std::size_t i : of_kind(ColumnKind::temperature)) {
      if (is_flag(i)) meanings_[i].kind = ColumnKind::other;
    }
  }

  // By its very name, in any spelling, without its unit, or by its number.
  std::size_t find(const std::string& wanted) const {
    using Form = std::string (*)(std::string_view);
    const Form exact = [](std::string_view name) { return std::string(trim_blanks(name)); };
    const Form bare = [](std::string_view name) {
      return letters_of(name.substr(0, name.find_first_of("([", 1)));
    };
    for (const Form form : {exact, Form{letters_of}, bare}) {
      const Indices found = where([&](auto i) { return form(table_.names[i]) == form(wanted); });
      if (found.size() == 1) return found[0];
      if (found.size() > 1) {
        table_.fail(fmt::format("the columns {} and {} are both called {}; give the number instead",
                                found[0] + 1, found[1] + 1, in_quotes(wanted)));
      }
    }
    const int number = parse_int(wanted).value_or(0);
    if (number >= 1 && number <= std::ssize(table_.names)) return number - 1;
    table_.fail(unknown("column", wanted, Names(table_.names.begin(), table_.names.end())));
  }

  void choose_time(const std::string& wanted, Columns& columns) const {
    const auto stamp = [&](std::size_t i) {
      return parse_timestamp(table_.rows[table_.rows.size() / 2]->cell(i)).value_or(Timestamp{});
    };
    const Indices clocks = where([&](auto i) { return stamp(i).clock_fields > 0; });
    const Indices dates = where([&](auto i) { return stamp(i).has_date(); });
    Indices named = of_kind(ColumnKind::time);
    // A column of dates alone is the last resort.
    std::stable_partition(named.begin(), named.end(), [&](std::size_t i) {
      return !stamp(i).has_date() || stamp(i).clock_fields > 0;
    });
    if (wanted.empty() && named.empty() && clocks.empty()) give_up("the time", "--time");
    columns.time = !wanted.empty() ? find(wanted) : (named.empty() ? clocks : named)[0];
    const Timestamp time = stamp(columns.time);
    if (time.clock_fields > 0 && !time.has_date() && !dates.empty()) columns.date = dates[0];
  }

  std::vector<ZoneColumns> choose_temperatures(const std::vector<std::string>& wanted) const {
    Indices found = wanted.empty() ? of_kind(ColumnKind::temperature) : Indices();
    // The twin's trace has each load's true temperature beside the zone's reading.
    const auto is_load = [&](std::size_t i) { return table_.names[i].starts_with("load/"); };
    if (!std::ranges::all_of(found, is_load)) std::erase_if(found, is_load);
    if (std::ranges::all_of(found, [&](auto i) { return meanings_[i].numbers.size() == 1; })) {
      std::ranges::stable_sort(found, {}, [&](std::size_t i) { return meanings_[i].numbers[0]; });
    }
    std::set<std::string> names;
    for (const std::size_t i : found) {
      if (!names.insert(table_.names[i]).second) find(table_.names[i]);
    }
    for (const std::string& name : wanted) found.push_back(find(name));
    if (found.empty()) give_up("the temperatures", "--temperature");
    if (found.size() > most_zones) {
      table_.fail(
          fmt::format("{} temperature columns are more than the limit of {}; choose some "
                      "with --temperature",
                      found.size(), most_zones));
    }
    std::vector<ZoneColumns> zones;
    for (const std::size_t i : found) zones.push_back({{}, i});
    return zones;
  }

  void note_others(Columns& columns) const {
    const auto is_used = [&](std::size_t i) {
      return std::ranges::count(columns.process, i) > 0 ||
             std::ranges::any_of(columns.zones, [&](const ZoneColumns& zone) {
               return zone.output == i || zone.temperature == i;
             });
    };
    columns.idle_process = of_kind(ColumnKind::process);
    std::erase_if(columns.idle_process, is_used);
    const Indices ambients = of_kind(ColumnKind::ambient);
    if (ambients.size() == 1 && !is_used(ambients[0])) columns.ambient = ambients[0];
  }

  // One heater with several thermometers, of which one is the controller's.
  void prefer_controller_s(Columns& columns) const {
    const Indices own = where([&](std::size_t i) {
      return meanings_[i].kind == ColumnKind::temperature &&
             has_any(words_of(table_.names[i]),
                     {"regler", "controller", "control", "pv", "istwert"});
    });
    if (own.size() != 1 || of_kind(ColumnKind::output).size() != 1) return;
    for (const ZoneColumns& zone : columns.zones) {
      if (zone.temperature != own[0]) columns.idle_temperatures.push_back(zone.temperature);
    }
    columns.zones = {{{}, own[0]}};
  }

  void guess_outputs(Columns& columns) const {
    Indices outputs = of_kind(ColumnKind::output);
    for (const ZoneColumns& zone : columns.zones) std::erase(outputs, zone.temperature);
    for (const std::size_t input : columns.process) std::erase(outputs, input);
    if (outputs.empty()) give_up("the outputs", "--output");
    if (pair_by(&ColumnMeaning::zone, outputs, columns)) return;
    if (pair_by(&ColumnMeaning::numbers, outputs, columns)) return;
    if (outputs.size() != columns.zones.size()) {
      give_up("each temperature's output", "--output and --temperature");
    }
    for (std::size_t i = 0; i < outputs.size(); ++i) columns.zones[i].output = outputs[i];
  }

 private:
  // Such as "Thermocouple open".
  bool is_flag(std::size_t column) const {
    return table_.filled(column) > 0 && std::ranges::all_of(table_.rows, [&](const CsvRow* row) {
             const std::string_view cell = row->cell(column);
             return cell.empty() || cell == "0" || cell == "1" || parse_switch(cell);
           });
  }

  template <class Test>
  Indices where(Test test) const {
    Indices found;
    for (std::size_t i = 0; i < meanings_.size(); ++i) {
      if (test(i)) found.push_back(i);
    }
    return found;
  }

  Indices of_kind(ColumnKind kind) const {
    return where([&](std::size_t i) { return meanings_[i].kind == kind; });
  }

  // Succeeds if the keys pair columns one to one, and leave over only outputs or temperatures.
  template <class Key>
  bool pair_by(Key ColumnMeaning::*key, const Indices& outputs, Columns& columns) const {
    Columns paired = columns;
    for (const std::size_t output : outputs) {
      int matches = 0;
      for (ZoneColumns& zone : paired.zones) {
        if (meanings_[zone.temperature].*key != meanings_[output].*key) continue;
        if (zone.output || ++matches > 1) return false;
        zone.output = output;
      }
      if (matches == 0) paired.idle_outputs.push_back(output);
    }
    const std::size_t pairs = outputs.size() - paired.idle_outputs.size();
    if (pairs < std::min(outputs.size(), columns.zones.size())) return false;
    columns = std::move(paired);
    return true;
  }

  [[noreturn]] void give_up(std::string_view what, std::string_view flags) const {
    constexpr std::size_t most_listed = 16;
    std::string names;
    for (std::size_t i = 0; i < std::min(table_.names.size(), most_listed); ++i) {
      names += (i == 0 ? "" : ", ") + in_quotes(table_.names[i]);
    }
    table_.fail(fmt::format("cannot tell {} among the columns {}{}; choose with {}", what, names,
                            table_.names.size() > most_listed ? " and more" : "", flags));
  }

  const LogTable& table_;
  std::vector<ColumnMeaning> meanings_;
};

}  // namespace

Columns choose_columns(const LogTable& table, const LogOptions& options) {
  const Chooser chooser(table);
  Columns columns;
  chooser.choose_time(options.time, columns);
  columns.zones = chooser.choose_temperatures(options.temperatures);
  if (options.temperatures.empty() && options.outputs.empty()) chooser.prefer_controller_s(columns);
  for (const std::string& name : options.process) columns.process.push_back(chooser.find(name));
  if (options.outputs.empty()) chooser.guess_outputs(columns);
  if (options.outputs.size() > columns.zones.size()) {
    table.fail(fmt::format("there are {} outputs for {} temperatures; each output needs one",
                           options.outputs.size(), columns.zones.size()));
  }
  for (std::size_t i = 0; i < options.outputs.size(); ++i) {
    if (options.outputs[i] != "none") columns.zones[i].output = chooser.find(options.outputs[i]);
  }
  // One output may drive several zones, but a temperature has one use.
  std::set<std::size_t> used{columns.time};
  for (const ZoneColumns& zone : columns.zones) {
    if (zone.output == columns.time) table.fail("the time column cannot be an output too");
    if (zone.output) used.insert(*zone.output);
  }
  Indices singles = columns.process;
  for (const ZoneColumns& zone : columns.zones) singles.push_back(zone.temperature);
  for (const std::size_t column : singles) {
    if (!used.insert(column).second)
      table.fail(fmt::format("the column {} is chosen twice", in_quotes(table.names[column])));
  }
  chooser.note_others(columns);
  return columns;
}

}  // namespace zonetwin::sim
