#include "sim/commands/fit/log/own_times.hpp"

#include <map>
#include <set>

#include "sim/commands/fit/log/column_names.hpp"
#include "sim/io/csv/words.hpp"

namespace zonetwin::sim {
namespace {

// The time column of each column, if each time is followed by its signals and named like the
// others.
std::vector<std::size_t> own_time_columns(const std::vector<std::string>& names) {
  const std::vector<ColumnMeaning> meanings = meanings_of(names);
  const auto is_time = [&](std::size_t i) { return meanings[i].kind == ColumnKind::time; };
  std::vector<std::size_t> owners;
  std::set<std::vector<std::string>> patterns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_time(i) ? i + 1 == names.size() || is_time(i + 1) : i == 0) return {};
    owners.push_back(is_time(i) ? i : owners.back());
    if (!is_time(i)) continue;
    // Of "Die Time" before "Die Value", "time" is left.
    std::vector<std::string> pattern = words_of(names[i]);
    const std::vector<std::string> signal = words_of(names[i + 1]);
    std::erase_if(pattern, [&](const std::string& word) {
      return is_digit(word.front()) || std::ranges::count(signal, word) > 0;
    });
    patterns.insert(std::move(pattern));
  }
  return patterns.size() == 1 ? owners : std::vector<std::size_t>();
}

}  // namespace

void merge_own_times(LogTable& table) {
  const std::vector<std::size_t> owners = own_time_columns(table.names);
  const auto agrees = [&](const CsvRow* row) {
    return std::ranges::all_of(owners, [&](std::size_t i) { return row->cell(i) == row->cell(0); });
  };
  if (std::ranges::all_of(table.rows, agrees)) return;
  std::vector<std::size_t> kept;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < owners.size(); ++i) {
    if (i > 0 && owners[i] == i) continue;
    kept.push_back(i);
    names.push_back(table.names[i]);
  }
  std::vector<CsvRow> made;
  std::map<std::string_view, std::size_t> places;
  for (const CsvRow* row : table.rows) {
    for (std::size_t i = 1; i < kept.size(); ++i) {
      const std::string_view time = row->cell(owners[kept[i]]);
      if (time.empty() || row->cell(kept[i]).empty()) continue;
      const auto [place, is_new] = places.emplace(time, made.size());
      if (is_new) made.push_back({row->line, {time}});
      table.check_spread(*row, made.size(), kept.size());
      made[place->second].cells.resize(kept.size());
      made[place->second].cells[i] = row->cell(kept[i]);
    }
  }
  if (!made.empty()) table.spread(std::move(names), std::move(made));
}

}  // namespace zonetwin::sim
