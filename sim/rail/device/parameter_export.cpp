#include "sim/rail/device/parameter_export.hpp"

#include <fmt/core.h>

namespace zonetwin::sim {
namespace {

using core::Parameter;
using core::Scope;
using core::Setting;

// Beside the settings, the real download has the clock, the mains and the mean output.
bool is_exported(const Parameter& row) {
  if (row.access == core::Access::write_only || core::is_command(row.setting)) return false;
  if (row.setting == Setting::constant) return row.on_fe3;
  if (core::is_stored(row.setting) || row.setting == Setting::mean_output) return true;
  return row.scope == Scope::device && row.on_fe3 && row.setting != Setting::system_error;
}

std::string rows_of(const core::Controller& device, Scope scope, int columns) {
  std::string text;
  for (const Parameter& row : device.profile().parameters) {
    if (row.scope != scope || !is_exported(row)) continue;
    // The download spells LO_ and HI_ without their padding.
    text += row.name.substr(0, row.name.find_last_not_of('_') + 1);
    for (int zone = 0; zone < columns; ++zone) {
      // A read of SET would give SE2 while setpoint program 2 runs.
      text += fmt::format(",{}", core::is_stored(row.setting) ? device.parameters().raw(zone, row)
                                                              : device.read(zone, row));
    }
    text += "\r\n";
  }
  return text;
}

}  // namespace

std::string export_parameters(const core::Controller& device) {
  std::string text = "Parameter,Value\r\n" + rows_of(device, Scope::device, 1) + "Parameter";
  for (int zone = 1; zone <= device.zone_count(); ++zone) text += fmt::format(",Zone {}", zone);
  return text + "\r\n" + rows_of(device, Scope::zone, device.zone_count());
}

}  // namespace zonetwin::sim
