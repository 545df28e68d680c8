#include "sim/rail/device/import/parameter_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sim/io/error.hpp"
#include "sim/io/quantities.hpp"
#include "sim/rail/device/models.hpp"

namespace zonetwin::sim {
namespace {

using core::Parameter;
using core::Profile;
using core::Scope;
using core::Setting;

constexpr std::size_t most_rows_named = 24;

// The download drops the underscore that pads a mnemonic to three letters.
const Parameter* parameter_of(const Profile& profile, const SheetRow& row) {
  const Parameter* parameter = match_parameter(profile, row.scope, row.name);
  return parameter != nullptr ? parameter : profile.find(row.scope, row.name + "_");
}

// Empty for a row that is taken.
std::string_view reason_to_skip(const Parameter* parameter) {
  if (parameter == nullptr) return "not in the manual";
  if (parameter->access == core::Access::read_only) return "read-only";
  if (parameter->setting >= Setting::year && parameter->setting <= Setting::second)
    return "the clock";
  return core::is_stored(parameter->setting) ? "" : "commands or live state";
}

std::string row_list(const std::vector<const SheetRow*>& rows) {
  std::string list;
  for (std::size_t i = 0; i < std::min(rows.size(), most_rows_named); ++i) {
    list +=
        fmt::format("{}{} (line {})", i == 0 ? "" : ", ", in_quotes(rows[i]->name), rows[i]->line);
  }
  if (rows.size() <= most_rows_named) return list;
  return fmt::format("{} and {} more", list, rows.size() - most_rows_named);
}

// What a skipped row still tells about the machine.
std::string remark(const SheetRow& row, const Parameter* parameter) {
  const std::optional<int> raw = parse_int(row.cells.front().text);
  if (!raw) return "";
  if (parameter == nullptr) {
    return row.name != "FAH" || *raw == 0
               ? ""
               : "FAH is set, so the file's temperatures may be in °F; they are read as °C";
  }
  const auto [first, last] = parameter->limits;
  if (parameter->setting == Setting::year && (*raw < first || *raw > last)) {
    return fmt::format("the year {} is outside {} to {}; that clock was probably never set", *raw,
                       first, last);
  }
  if (parameter->setting != Setting::constant || *raw == parameter->factory) return "";
  return fmt::format(
      R"({0} is {1}, and {2} in the twin; if the model is right, add "firmware": {{"{0}": {1}}})",
      parameter->name, *raw, parameter->factory);
}

}  // namespace

const ImportedValue* ImportedValues::find(const Parameter* parameter, int zone) const {
  const auto found = parameter != nullptr ? values.find({parameter->row, zone}) : values.end();
  return found != values.end() ? &found->second : nullptr;
}

std::string ImportedValues::place(const ImportedValue& value) const {
  return fmt::format("{}:{}: column {}", file, value.line, value.column);
}

ParameterFile::ParameterFile(Csv csv, std::vector<std::string>& warnings)
    : csv_(std::move(csv)), warnings_(warnings), rows_(read_sheet(csv_, warnings)) {}

void ParameterFile::warn(std::size_t line, std::string_view text) const {
  warnings_.push_back(fmt::format("{}:{}: {}", csv_.name(), line, text));
}

std::optional<int> ParameterFile::zone_count(const Profile& model) const {
  std::optional<int> count;
  std::string place;
  for (const SheetRow& row : rows_) {
    const Parameter* parameter = parameter_of(model, row);
    const SheetCell& first = row.cells.front();
    if (parameter != nullptr && parameter->setting == Setting::zone_count && !first.text.empty()) {
      count = read_raw(csv_, row, first);
      place = place_of(csv_, row, first);
      break;
    }
    for (const SheetCell& cell : row.cells) {
      if (row.scope != Scope::zone || cell.zone < count.value_or(0)) continue;
      count = cell.zone + 1;
      place = place_of(csv_, row, cell);
    }
  }
  try {
    if (count) check_zone_count(model, *count);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  }
  return count;
}

void ParameterFile::take(const SheetRow& row, const Parameter& parameter, int zones,
                         ImportedValues& imported) const {
  std::vector<int> empty;
  for (const SheetCell& cell : row.cells) {
    if (cell.zone >= zones) continue;
    if (cell.text.empty()) {
      empty.push_back(cell.zone);
      continue;
    }
    const ImportedValue value{read_raw(csv_, row, cell), row.line, cell.column};
    // The device sets this mark by itself, and takes no write of it.
    if (parameter.setting == Setting::function_kind && value.raw == core::function_output_taken)
      continue;
    const ImportedValue& kept =
        imported.values.try_emplace({parameter.row, cell.zone}, value).first->second;
    if (kept.raw == value.raw) continue;
    throw InputError(fmt::format("{}: {} is {} here and {} on line {}; remove one of them",
                                 imported.place(value), row.name, value.raw, kept.raw, kept.line));
  }
  if (empty.empty()) return;
  std::ranges::sort(empty);
  warn(row.line, fmt::format("{} is empty{}, so it is not set", row.name,
                             row.scope == Scope::zone ? " for " + zone_list(empty) : ""));
}

void ParameterFile::note_columns(int zones) const {
  std::set<int> given;
  std::size_t line = 0;
  for (const SheetRow& row : rows_) {
    if (row.scope != Scope::zone) continue;
    if (given.empty()) line = row.line;
    for (const SheetCell& cell : row.cells) given.insert(cell.zone);
  }
  std::vector<int> missing;
  for (int zone = 0; zone < zones; ++zone) {
    if (!given.contains(zone)) missing.push_back(zone);
  }
  if (!missing.empty()) {
    warn(given.empty() ? rows_.back().line : line,
         fmt::format("there is no column for {}; the factory values stay", zone_list(missing)));
  }
  if (const std::vector<int> surplus(given.lower_bound(zones), given.end()); !surplus.empty())
    warn(line, fmt::format("skipped {}, as the device has {}", zone_list(surplus), zones));
}

ImportedValues ParameterFile::settings(const Profile& profile, int zones) const {
  ImportedValues imported{csv_.name(), {}};
  std::map<std::string_view, std::vector<const SheetRow*>> skipped;
  for (const SheetRow& row : rows_) {
    const Parameter* parameter = parameter_of(profile, row);
    if (const std::string_view reason = reason_to_skip(parameter); !reason.empty()) {
      skipped[reason].push_back(&row);
      if (const std::string text = remark(row, parameter); !text.empty()) warn(row.line, text);
    } else {
      take(row, *parameter, zones, imported);
    }
  }
  if (const Parameter* count = profile.find(Setting::zone_count))
    imported.values.erase({count->row, 0});
  for (const auto& [reason, rows] : skipped)
    warn(rows.front()->line, fmt::format("skipped as {}: {}", reason, row_list(rows)));
  note_columns(zones);
  return imported;
}

std::string zone_list(const std::vector<int>& zones) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < zones.size(); first = ++last) {
    while (last + 1 < zones.size() && zones[last + 1] == zones[last] + 1) ++last;
    runs.push_back(first == last ? fmt::format("{}", zones[first] + 1)
                                 : fmt::format("{}-{}", zones[first] + 1, zones[last] + 1));
  }
  return fmt::format("zone{} {}", zones.size() == 1 ? "" : "s", fmt::join(runs, ", "));
}

}  // namespace zonetwin::sim
