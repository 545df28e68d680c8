#include "sim/rail/device/device_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "bus_emulators/answer.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/quantities.hpp"
#include "sim/rail/device/eeprom_json.hpp"
#include "sim/rail/device/import/apply_import.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/rail/device/profile_reader.hpp"

namespace zonetwin::sim {
namespace {

using core::Controller;
using core::Parameter;
using core::Scope;
using core::Setting;

constexpr int widest_raw = 1'000'000;

// The rail's own values, by their parameter's row and the zone.
using OwnValues = std::map<std::pair<int, int>, Node>;

std::optional<ParameterFile> open_parameter_file(const Node& entry,
                                                 std::vector<std::string>& warnings) {
  const auto name = entry.find("parameter_file");
  if (!name) return std::nullopt;
  const std::filesystem::path file = name->file();
  return ParameterFile(name->blame([&] { return Csv::read(file); }), warnings);
}

int read_zone_count(const Node& entry, const core::Profile& model,
                    const std::optional<ParameterFile>& file) {
  std::optional<Node> count = entry.find("zones");
  const auto parameters = entry.find("parameters");
  if (!count && parameters && model.traits.modular)
    count = parameters->find(model.find(Setting::zone_count)->name);
  if (!count) return (file ? file->zone_count(model) : std::nullopt).value_or(model.usual_zones);
  const auto zones = static_cast<int>(count->integer(-widest_raw, widest_raw));
  count->blame([&] { check_zone_count(model, zones); });
  return zones;
}

core::Cabinet read_cabinet(const Node& entry, const core::Profile& model, int position) {
  const auto offered = [&](std::string_view key, bool has_it) {
    auto value = entry.find(key);
    if (value && !has_it) value->fail(fmt::format("the {} has no such option", model.title));
    return value;
  };
  core::Cabinet cabinet;
  const auto address = entry.find("address");
  cabinet.address = address ? address->integer(model.addresses.min, model.addresses.max)
                            : std::min(position, model.addresses.max);
  offered("zone_on_bit", model.find(Setting::control_byte) != nullptr);
  if (const auto remote = offered("remote", model.traits.front_panel))
    cabinet.remote = remote->boolean();
  if (const auto switches = offered("switches", model.traits.dip_switches)) {
    switches->allow(names_of(dip_switches));
    for (const auto& [name, member] : dip_switches) {
      if (const auto value = switches->find(name)) cabinet.dip.*member = value->boolean();
    }
  }
  return cabinet;
}

void address_zones(Controller& controller, const std::vector<ZoneTerminals>& terminals) {
  const core::Profile& profile = controller.profile();
  for (int zone = 0; profile.traits.modular && zone < controller.zone_count(); ++zone) {
    controller.write(zone, *profile.find(Setting::input_address), terminals[zone].input);
    controller.write(zone, *profile.find(Setting::heat_address), terminals[zone].heat);
    controller.write(zone, *profile.find(Setting::cool_address), terminals[zone].cool);
    controller.write(zone, *profile.find(Setting::current_address), terminals[zone].current);
  }
}

// A later entry replaces an earlier one.
OwnValues read_own_values(const Node& entry, const core::Profile& profile, int zones) {
  OwnValues own;
  const auto gather = [&](const Node& values, Scope scope, const std::vector<int>& where) {
    for (const auto& member : values.members()) {
      const Parameter* row =
          member.second.blame([&] { return &find_parameter(profile, scope, member.first); });
      if (write_rank(*row) > write_rank(*profile.find(Setting::setpoint))) {
        member.second.fail(fmt::format(
            "{} is a command, which a rail cannot hold; set it in a scenario", row->name));
      }
      for (const int zone : where) own.insert_or_assign({row->row, zone}, member.second);
    }
  };
  if (const auto values = entry.find("parameters")) gather(*values, Scope::device, {0});
  if (const auto ranges = entry.find("zone_parameters")) {
    for (const auto& range : ranges->members()) {
      gather(range.second, Scope::zone,
             range.second.blame([&] { return parse_numbers(range.first, zones, "zone"); }));
    }
  }
  return own;
}

void write_own(Controller& controller, int zone, const Parameter& row, const Node& value) {
  const auto raw = static_cast<int>(value.integer(-widest_raw, widest_raw));
  const core::WriteResult result = controller.write(zone, row, raw);
  if (result != core::WriteResult::ok) value.fail(bus::explain(controller, zone, row, raw, result));
}

void write_parameters(const OwnValues& own, const ImportedValues& imported, Controller& controller,
                      std::vector<std::string>& warnings) {
  const std::vector<Parameter>& rows = controller.profile().parameters;
  std::set<std::tuple<int, int, int>> order;  // rank, row and zone
  const auto enlist = [&](const auto& values) {
    for (const auto& [key, value] : values)
      order.emplace(write_rank(rows[key.first]), key.first, key.second);
  };
  enlist(own);
  enlist(imported.values);
  for (const auto& [rank, row, zone] : order) {
    if (const auto value = own.find({row, zone}); value != own.end()) {
      write_own(controller, zone, rows[row], value->second);
    } else {
      write_imported(imported, controller, zone, rows[row], warnings);
    }
  }
}

void warn_of_setpoints(const Node& entry, const Controller& controller,
                       std::vector<std::string>& warnings) {
  if (!controller.profile().traits.enforces_sensor_range) return;
  const Parameter& row = *controller.profile().find(Setting::setpoint);
  for (int zone = 0; zone < controller.zone_count(); ++zone) {
    const int raw = controller.read(zone, row);
    const core::Limits stored = controller.parameters().limits(zone, row);
    if (raw == 0 || raw < stored.min || raw > stored.max ||
        controller.check(zone, row, raw) == core::WriteResult::ok)
      continue;
    warnings.push_back(fmt::format(
        "{}: {} of zone {} is beyond its sensor's range; a write of it would be refused",
        entry.place(), row.name, zone + 1));
  }
}

}  // namespace

void check_name(std::string_view name) {
  const bool plain =
      std::ranges::none_of(name, [](unsigned char c) { return c < ' ' || c == 0x7F || c == '/'; });
  if (name.empty() || name.size() > limits::name_bytes || !plain || name == "*" || name == "." ||
      name == "..") {
    throw InputError(
        fmt::format("{} cannot be a name; use 1 to {} bytes without \"/\" or control characters, "
                    "and not just dots or a star",
                    in_quotes(name), limits::name_bytes));
  }
}

DeviceEntry read_device(const Node& entry, int position, std::vector<std::string>& warnings) {
  entry.allow({"name", "model", "address", "zones", "modules", "parameters", "zone_parameters",
               "parameter_file", "board", "switches", "remote", "zone_on_bit", "overrides",
               "firmware", "readings", "eeprom", "gsdml", "gsd"});
  const std::string& name = entry.at("name").text();
  entry.at("name").blame([&] { check_name(name); });
  const std::string& model_name = entry.at("model").text();
  const core::Profile& model = *entry.at("model").blame([&] { return &find_model(model_name); });
  const std::optional<ParameterFile> file = open_parameter_file(entry, warnings);
  const int zones = read_zone_count(entry, model, file);
  ModuleLayout layout = read_layout(entry.find("modules"), model, zones);
  if (layout.zones.back().input == 0 || layout.zones.back().heat == 0) {
    warnings.push_back(fmt::format("{}: the modules have too few inputs or outputs for {} zones",
                                   entry.place(), zones));
  }

  const std::shared_ptr<const core::Profile> profile = read_profile(entry, model, zones);
  const OwnValues own = read_own_values(entry, *profile, zones);
  ImportedValues imported;
  if (file) {
    imported = file->settings(*profile, zones);
    std::erase_if(imported.values, [&](const auto& value) { return own.contains(value.first); });
    adopt_terminals(imported, *profile, !entry.find("modules"), layout, warnings);
    question_scales(imported, model, *profile, zones, warnings);
  }

  // The switch for a bumpless change forbids a manual output in auto, which a rail may still
  // preset.
  const core::Cabinet cabinet = read_cabinet(entry, model, position);
  core::Cabinet during_set_up = cabinet;
  during_set_up.dip.bumpless = false;
  const auto zone_on_bit = entry.find("zone_on_bit");
  Controller controller(profile, zones, std::move(layout.modules), during_set_up,
                        zone_on_bit ? zone_on_bit->integer(0, 1) : 0);
  address_zones(controller, layout.zones);
  write_parameters(own, imported, controller, warnings);
  controller.set_cabinet(cabinet);
  controller.commission();
  warn_of_setpoints(entry, controller, warnings);
  if (const auto eeprom = entry.find("eeprom"))
    controller.load_eeprom(read_eeprom(*eeprom, controller));
  return {{name, std::move(controller)}, std::move(layout.zones)};
}

}  // namespace zonetwin::sim
