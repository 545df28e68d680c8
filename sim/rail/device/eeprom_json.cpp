#include "sim/rail/device/eeprom_json.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/rail/device/models.hpp"

namespace zonetwin::sim {
namespace {

using core::Parameter;
using core::ParameterStore;
using core::Scope;

// In the order in which they are read, since the sensor type sets the others' limits.
std::vector<const Parameter*> kept_rows(const core::Profile& profile, Scope scope) {
  std::vector<const Parameter*> rows;
  for (const Parameter& row : profile.parameters) {
    const bool kept = core::is_stored(row.setting) || row.setting == core::Setting::mean_output;
    if (kept && row.scope == scope && row.access == core::Access::read_write) rows.push_back(&row);
  }
  std::stable_partition(rows.begin(), rows.end(), [](const Parameter* row) {
    return row->setting == core::Setting::sensor_type;
  });
  return rows;
}

std::string store_text(const ParameterStore& store) {
  std::vector<std::string> device;
  std::vector<std::string> zones;
  for (const Parameter* row : kept_rows(store.profile(), Scope::device)) {
    device.push_back(fmt::format("\"{}\": {}", row->name, store.raw(0, *row)));
  }
  for (const Parameter* row : kept_rows(store.profile(), Scope::zone)) {
    std::vector<int> values(store.capacity());
    for (int zone = 0; zone < store.capacity(); ++zone) values[zone] = store.raw(zone, *row);
    zones.push_back(fmt::format("\"{}\": [{}]", row->name, fmt::join(values, ", ")));
  }
  return fmt::format(
      "{{\n    \"parameters\": {{{}}},\n    \"zone_parameters\": {{\n      {}\n    }}\n  }}",
      fmt::join(device, ", "), fmt::join(zones, ",\n      "));
}

void read_value(const Node& value, int zone, const Parameter& row, ParameterStore& store) {
  const auto raw = static_cast<int>(value.integer(-1'000'000, 1'000'000));
  const bool own_mark =
      row.setting == core::Setting::function_kind && raw == core::function_output_taken;
  if (!own_mark && raw != store.factory(zone, row) && !store.could_hold(zone, row, raw)) {
    value.fail(fmt::format("{} is out of range for {}", raw, row.name));
  }
  store.set_raw(zone, row, raw);
}

void read_store(const Node& root, ParameterStore& store) {
  root.allow({"parameters", "zone_parameters"});
  for (const Scope scope : {Scope::device, Scope::zone}) {
    const Node values = root.at(scope == Scope::device ? "parameters" : "zone_parameters");
    const std::vector<const Parameter*> rows = kept_rows(store.profile(), scope);
    Names names;
    for (const Parameter* row : rows) names.push_back(row->name);
    values.allow(names);
    for (const Parameter* row : rows) {
      const Node value = values.at(row->name);
      const std::vector<Node> items = scope == Scope::zone ? value.items() : std::vector{value};
      if (scope == Scope::zone && static_cast<int>(items.size()) != store.capacity()) {
        value.fail(fmt::format("{} values, but the device stores {} zones", items.size(),
                               store.capacity()));
      }
      for (std::size_t zone = 0; zone < items.size(); ++zone)
        read_value(items[zone], zone, *row, store);
    }
  }
}

}  // namespace

std::string eeprom_text(const core::Controller& controller) {
  return fmt::format(
      "{{\n  \"format\": 1,\n  \"model\": \"{}\",\n  \"current\": {},\n  \"commissioning\": "
      "{}\n}}\n",
      controller.profile().name, store_text(controller.eeprom().parameters),
      store_text(controller.eeprom().commissioning));
}

core::Eeprom read_eeprom(const Node& root, const core::Controller& controller) {
  check_format(root);
  root.allow({"format", "model", "current", "commissioning"});
  if (root.at("model").text() != controller.profile().name) {
    root.at("model").fail(fmt::format("these are the values of another model than the device's {}",
                                      controller.profile().name));
  }
  core::Eeprom eeprom = controller.eeprom();
  read_store(root.at("current"), eeprom.parameters);
  read_store(root.at("commissioning"), eeprom.commissioning);
  return eeprom;
}

}  // namespace zonetwin::sim
