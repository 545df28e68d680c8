// A device's settings from a parameter CSV, as the web page of an FP1600 or of the twin gives it.
// Everything here throws InputError with the file's line and column.
#pragma once

#include <map>
#include <optional>

#include "controller_core/model/profile.hpp"
#include "sim/rail/device/import/sheet.hpp"

namespace zonetwin::sim {

struct ImportedValue {
  int raw;
  std::size_t line;
  std::size_t column;
};

struct ImportedValues {
  std::string file;
  std::map<std::pair<int, int>, ImportedValue> values;  // by the parameter's row, and the zone

  const ImportedValue* find(const core::Parameter* parameter, int zone) const;
  // "oven.csv:28: column 3"
  std::string place(const ImportedValue& value) const;
};

class ParameterFile {
 public:
  // What is skipped or doubtful goes to `warnings`, which must outlive this.
  ParameterFile(Csv csv, std::vector<std::string>& warnings);

  // KAN, or else the highest zone that has a column.
  std::optional<int> zone_count(const core::Profile& model) const;
  // The stored parameters for a device of this many zones, without the zone count. They are not
  // yet checked against their limits.
  ImportedValues settings(const core::Profile& profile, int zones) const;

 private:
  void take(const SheetRow& row, const core::Parameter& parameter, int zones,
            ImportedValues& imported) const;
  void note_columns(int zones) const;
  void warn(std::size_t line, std::string_view text) const;

  Csv csv_;
  std::vector<std::string>& warnings_;
  std::vector<SheetRow> rows_;
};

// "zone 3" or "zones 1-4, 7", for rising numbers that count from 0.
std::string zone_list(const std::vector<int>& zones);

}  // namespace zonetwin::sim
