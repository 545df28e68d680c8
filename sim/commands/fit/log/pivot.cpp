#include "sim/commands/fit/log/pivot.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>
#include <set>
#include <utility>

#include "sim/commands/fit/log/column_names.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

using ColumnList = std::vector<std::size_t>;

struct LongForm {
  ColumnList zones;                // such as a device's address and its channel
  std::optional<std::size_t> tag;  // without it, a row is a zone's, with several values
  ColumnList times;
  ColumnList values;
  std::optional<std::size_t> unit;
  std::optional<std::size_t> quality;
};

class FormFinder {
 public:
  explicit FormFinder(const LogTable& table) : table_(table), meanings_(meanings_of(table.names)) {}

  std::optional<LongForm> find() const {
    ColumnList times, texts, numbers;
    for (std::size_t i = 0; i < meanings_.size(); ++i) {
      const bool is_time = meanings_[i].kind == ColumnKind::time || mostly(i, is_stamp);
      (is_time ? times : mostly(i, is_reading) ? numbers : texts).push_back(i);
    }
    if (times.empty() || numbers.empty()) return std::nullopt;
    LongForm form{.zones = zone_columns(times.front()),
                  .times = times,
                  .unit = named("unit units einheit uom engineering of measurement",
                                "unit units einheit uom"),
                  .quality = named("quality validity valid qualität status qc")};
    const auto is_zone = [&](std::size_t i) { return std::ranges::count(form.zones, i) > 0; };
    std::erase_if(numbers, is_zone);
    const auto value = named("value values state wert var val reading messwert",
                             "value values state wert val reading messwert");
    const auto tag = named("tag name var variable entity id signal point item topic field",
                           "tag name variable entity signal point item topic field");
    if (!form.zones.empty() &&
        (has(ColumnKind::temperature) || (numbers.size() > 1 && !(value && tag))))
      return LongForm{.zones = form.zones, .times = times, .values = numbers};
    if (has(ColumnKind::temperature) && has(ColumnKind::output)) return std::nullopt;
    std::erase(numbers, form.quality);
    std::erase_if(texts, [&](std::size_t i) {
      return i == form.unit || i == form.quality || is_zone(i) || !varies(i);
    });
    if ((!value && numbers.size() != 1) || (!tag && texts.size() > 1)) return std::nullopt;
    if (tag || !texts.empty()) form.tag = tag ? *tag : texts.front();
    std::erase_if(form.zones, [&](std::size_t i) { return i == form.tag || !varies(i); });
    if (!form.tag && form.zones.empty()) return std::nullopt;
    form.values = {value ? *value : numbers.front()};
    return form;
  }

 private:
  ColumnList zone_columns(std::size_t time) const {
    const std::string zone = "zone channel kanal loop regelkreis";
    const std::string number = " nr no number id name index address adresse addr";
    const std::string device = "device gerät controller regler slave station node unit" + number;
    const bool is_wide = has(ColumnKind::temperature) && has(ColumnKind::output);
    ColumnList found;
    for (std::size_t i = 0; i < meanings_.size(); ++i) {
      if (is_named(i, zone + number, zone) ||
          (is_wide && is_named(i, device, device) && tells_zones_apart(i, time)))
        found.push_back(i);
    }
    return found;
  }

  // A row's number never repeats, and a controller's state changes seldom and has its own times.
  bool tells_zones_apart(std::size_t column, std::size_t time) const {
    std::set<std::string_view> keys, times;
    std::size_t changes = 0;
    const CsvRow* before = table_.rows.front();
    for (const CsvRow* row : table_.rows) {
      keys.insert(row->cell(column));
      times.insert(row->cell(time));
      changes += row->cell(column) != std::exchange(before, row)->cell(column) ? 1 : 0;
    }
    const std::size_t rows = table_.rows.size();
    return keys.size() > 1 && 10 * keys.size() <= rows &&
           (2 * changes > rows || 3 * times.size() < 2 * rows);
  }

  static bool is_stamp(std::string_view cell) {
    const std::optional<Timestamp> stamp = parse_timestamp(cell);
    return stamp && !parse_number(cell) && is_digit(cell.front());
  }
  static bool is_reading(std::string_view cell) { return parse_number(cell) || parse_switch(cell); }

  bool mostly(std::size_t column, bool (*holds)(std::string_view)) const {
    constexpr std::size_t samples = 15;
    std::size_t count = 0;
    for (std::size_t i = 0; i < samples; ++i)
      count += holds(table_.rows[i * table_.rows.size() / samples]->cell(column)) ? 1 : 0;
    return 2 * count > samples;
  }

  bool varies(std::size_t column) const {
    const std::string_view first = table_.rows.front()->cell(column);
    return !first.empty() && std::ranges::any_of(table_.rows, [&](const CsvRow* row) {
      return row->cell(column) != first;
    });
  }

  bool has(ColumnKind kind) const {
    return std::ranges::count(meanings_, kind, &ColumnMeaning::kind) > 0;
  }

  // Whether its name has only words of `allowed`, and one of `needed`.
  bool is_named(std::size_t column, std::string_view allowed, std::string_view needed) const {
    const std::vector<std::string> words = words_of(table_.names[column]);
    return has_any(words, split(needed, ' ')) && std::ranges::all_of(words, [&](auto& word) {
             return is_among(word, split(allowed, ' '));
           });
  }

  std::optional<std::size_t> named(std::string_view allowed, std::string_view needed = "") const {
    for (std::size_t i = 0; i < table_.names.size(); ++i) {
      if (is_named(i, allowed, needed.empty() ? allowed : needed)) return i;
    }
    return std::nullopt;
  }

  const LogTable& table_;
  std::vector<ColumnMeaning> meanings_;
};

// OPC's code for good is 192, and OPC UA's is 0. So only WinCC's Validity is read as a number.
bool is_bad(const LogTable& table, const CsvRow& row, std::size_t quality) {
  const std::string_view cell = row.cell(quality);
  return has_any(words_of(cell), {"bad", "invalid", "schlecht"}) ||
         (cell == "0" && has_any(words_of(table.names[quality]), {"validity", "valid"}));
}

// What a row's values belong to, as in "Zone 3" or "oven.temp". Empty for a row to pass over.
std::string key_of(const LogTable& table, const LongForm& form, const CsvRow& row) {
  std::string key;
  for (const std::size_t column : form.zones) {
    if (row.cell(column).empty()) return "";
    key += fmt::format("{} {} ", table.names[column], row.cell(column));
  }
  if (!form.tag) return key;
  const std::string_view tag = row.cell(*form.tag);
  // WinCC marks its own stops with tags such as $RT_OFF$.
  if (tag.empty() || tag.starts_with('$') || (form.quality && is_bad(table, row, *form.quality)))
    return "";
  return key.append(tag);
}

}  // namespace

void pivot(LogTable& table) {
  const std::optional<LongForm> form = FormFinder(table).find();
  if (!form) return;
  // A last row of totals would pass for one more zone.
  const auto has_time = [&](const CsvRow* row) {
    return std::ranges::any_of(form->times, [&](std::size_t column) {
      return parse_number(row->cell(column)) || parse_timestamp(row->cell(column));
    });
  };
  while (table.rows.size() > 1 && !has_time(table.rows.back())) table.rows.pop_back();
  std::vector<std::string> names;
  for (const std::size_t time : form->times) names.push_back(table.names[time]);
  std::vector<CsvRow> made;
  std::map<std::string, std::size_t> first_columns;
  std::map<std::vector<std::string_view>, std::size_t> places;
  for (const CsvRow* row : table.rows) {
    const std::string key = key_of(table, *form, *row);
    if (key.empty()) continue;
    const auto [first, is_new] = first_columns.emplace(key, names.size());
    for (std::size_t i = 0; is_new && i < form->values.size(); ++i) {
      const std::string_view unit = form->unit ? row->cell(*form->unit) : "";
      names.push_back(!form->tag     ? key + table.names[form->values[i]]
                      : unit.empty() ? key
                                     : fmt::format("{} ({})", key, unit));
    }
    std::vector<std::string_view> time;
    for (const std::size_t column : form->times) time.push_back(row->cell(column));
    const auto [place, is_later] = places.emplace(time, made.size());
    if (is_later) made.push_back({row->line, std::move(time)});
    table.check_spread(*row, made.size(), names.size());
    std::vector<std::string_view>& cells = made[place->second].cells;
    cells.resize(names.size());
    for (std::size_t i = 0; i < form->values.size(); ++i)
      cells[first->second + i] = row->cell(form->values[i]);
  }
  // One zone alone is an ordinary table.
  if (first_columns.size() > 1) table.spread(std::move(names), std::move(made));
}

}  // namespace zonetwin::sim
