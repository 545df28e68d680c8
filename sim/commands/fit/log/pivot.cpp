#include "sim/commands/fit/log/pivot.hpp"

#include <fmt/core.h>

#include <map>
#include <optional>

#include "sim/commands/fit/log/column_names.hpp"
#include "sim/io/csv/numbers.hpp"
#include "sim/io/csv/timestamp.hpp"
#include "sim/io/csv/words.hpp"
#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t most_pivoted_cells = 20'000'000;

struct LongForm {
  std::size_t key;  // the column of the tag or the zone
  std::vector<std::size_t> times;
  std::vector<std::size_t> values;
  bool is_by_zone;
  std::optional<std::size_t> unit;
  std::optional<std::size_t> quality;
};

class FormFinder {
 public:
  explicit FormFinder(const LogTable& table) : table_(table), meanings_(meanings_of(table.names)) {}

  std::optional<LongForm> find() const {
    std::vector<std::size_t> times, texts, numbers;
    for (std::size_t i = 0; i < meanings_.size(); ++i) {
      const bool is_time = meanings_[i].kind == ColumnKind::time || mostly(i, is_stamp);
      (is_time ? times : mostly(i, is_reading) ? numbers : texts).push_back(i);
    }
    if (times.empty() || numbers.empty()) return std::nullopt;
    LongForm form{.times = times,
                  .unit = named("unit units einheit uom engineering of measurement"),
                  .quality = named("quality validity valid qualität status qc")};
    if (const auto zone = named("zone channel kanal loop regelkreis nr no number id name",
                                "zone channel kanal loop regelkreis")) {
      std::erase(numbers, *zone);
      if (has(ColumnKind::temperature) || numbers.size() > 1)
        return LongForm{*zone, times, numbers, true};
    }
    if (has(ColumnKind::temperature) && has(ColumnKind::output)) return std::nullopt;
    std::erase(numbers, form.quality);
    std::erase_if(texts,
                  [&](std::size_t i) { return i == form.unit || i == form.quality || !varies(i); });
    const auto value = named("value values state wert var val reading messwert",
                             "value values state wert val reading messwert");
    const auto tag = named("tag name var variable entity id signal point item topic field",
                           "tag name variable entity signal point item topic field");
    if ((!value && numbers.size() != 1) || (!tag && texts.size() != 1)) return std::nullopt;
    form.key = tag ? *tag : texts.front();
    form.values = {value ? *value : numbers.front()};
    return form;
  }

 private:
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

  // The first column whose name has only words of `allowed`, and one of `needed`.
  std::optional<std::size_t> named(std::string_view allowed, std::string_view needed = "") const {
    for (std::size_t i = 0; i < table_.names.size(); ++i) {
      const std::vector<std::string> words = words_of(table_.names[i]);
      if (has_any(words, split(needed.empty() ? allowed : needed, ' ')) &&
          std::ranges::all_of(words,
                              [&](auto& word) { return is_among(word, split(allowed, ' ')); }))
        return i;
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
  const auto made = std::make_shared<std::vector<CsvRow>>();
  std::map<std::string_view, std::size_t> first_columns;
  std::map<std::vector<std::string_view>, std::size_t> places;
  for (const CsvRow* row : table.rows) {
    const std::string_view key = row->cell(form->key);
    // WinCC marks its own stops with tags such as $RT_OFF$.
    if (key.empty() || key.starts_with('$') ||
        (form->quality && is_bad(table, *row, *form->quality)))
      continue;
    const auto [first, is_new] = first_columns.emplace(key, names.size());
    for (std::size_t i = 0; is_new && i < form->values.size(); ++i) {
      const std::string_view unit = form->unit ? row->cell(*form->unit) : "";
      names.push_back(form->is_by_zone ? fmt::format("{} {} {}", table.names[form->key], key,
                                                     table.names[form->values[i]])
                      : unit.empty()   ? std::string(key)
                                       : fmt::format("{} ({})", key, unit));
    }
    std::vector<std::string_view> time;
    for (const std::size_t column : form->times) time.push_back(row->cell(column));
    const auto [place, is_later] = places.emplace(time, made->size());
    if (is_later) made->push_back({row->line, std::move(time)});
    if (made->size() * names.size() > most_pivoted_cells)
      table.csv->fail(*row, "there are too many tags and times; export only the tags of the zones");
    std::vector<std::string_view>& cells = (*made)[place->second].cells;
    cells.resize(names.size());
    for (std::size_t i = 0; i < form->values.size(); ++i)
      cells[first->second + i] = row->cell(form->values[i]);
  }
  // One zone alone is an ordinary table.
  if (first_columns.size() < 2) return;
  table.names = std::move(names);
  table.rows.clear();
  for (const CsvRow& row : *made) table.rows.push_back(&row);
  table.own_rows = made;
  table.is_pivoted = true;
}

}  // namespace zonetwin::sim
