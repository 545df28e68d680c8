#include "sim/rail/starter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/rail/device/models.hpp"
#include "sim/rail/device/module_layout.hpp"
#include "sim/rail/endpoint_reader.hpp"
#include "thermal_model/presets.hpp"

namespace zonetwin::sim {

namespace {

using core::Setting;

// Empty where the model has no such row.
std::string starter_entry(const core::Profile& model, Setting setting, double value) {
  const core::Parameter* row = model.find(setting);
  return row == nullptr
             ? ""
             : fmt::format("\"{}\": {}", row->name, core::nearest(value / row->scale.factor));
}

std::string zone_entries(const core::Profile& model, const thermal::ZoneAdvice& advice) {
  std::vector<std::string> entries;
  const auto add = [&](Setting setting, double value) {
    if (model.find(setting) != nullptr) entries.push_back(starter_entry(model, setting, value));
  };
  if (model.find(Setting::mode) != nullptr)
    add(Setting::mode, 2);
  else
    add(Setting::zone_on, 1);
  add(Setting::setpoint, advice.setpoint_c);
  if (advice.reset_s > 0) {
    add(Setting::heat_reset_s, advice.reset_s);
    add(Setting::heat_rate_s, advice.rate_s);
  }
  if (advice.cools) {
    add(Setting::cooling_allowed, 1);
    add(Setting::output_min, -100);
    add(Setting::cool_reset_s, advice.reset_s);
  }
  return fmt::format("{{{}}}", fmt::join(entries, ", "));
}

std::string zone_parameters(const core::Profile& model, const thermal::Machine& machine) {
  std::vector<std::string> lines;
  lines.reserve(machine.advice.size());
  for (const thermal::ZoneAdvice& advice : machine.advice)
    lines.push_back(zone_entries(model, advice));
  if (std::ranges::count(lines, lines.front()) == std::ssize(lines))
    return fmt::format(R"({{"1{}": {}}})", lines.size() > 1 ? fmt::format("-{}", lines.size()) : "",
                       lines.front());
  for (std::size_t i = 0; i < lines.size(); ++i)
    lines[i] = fmt::format(R"("{}": {})", i + 1, lines[i]);
  return fmt::format("{{\n      {}\n    }}", fmt::join(lines, ",\n      "));
}

// Nothing where the usual modules have outputs for the fans, or no others can be had.
std::string modules_for_cooling(const core::Profile& model, int zones) {
  const ModuleLayout usual = read_layout(std::nullopt, model, zones);
  if (!model.traits.modular || usual.zones.back().cool != 0) return "";
  std::vector<std::string> modules;
  const auto add = [&](std::string_view type, int address) {
    modules.push_back(fmt::format(R"({{"type": "{}", "address": {}}})", type, address));
  };
  int outputs = 0;
  int last_address = 0;
  for (const core::Module& module : usual.modules.modules()) {
    add(module.type->name, module.address);
    outputs += module.type->count(core::Space::output);
    last_address = std::max(last_address, module.address);
  }
  const core::ModuleType& more = *find_named(core::module_types, "OD");
  for (; outputs < 2 * zones; outputs += more.count(core::Space::output))
    add(more.name, ++last_address);
  if (last_address > core::module_addresses) return "";
  return fmt::format("\n    \"modules\": [\n      {}\n    ],", fmt::join(modules, ",\n      "));
}

}  // namespace

std::string starter_text(const core::Profile& model, int zones, std::string_view preset) {
  check_zone_count(model, zones);
  const std::span<const thermal::MachinePreset> presets = thermal::machine_presets();
  const thermal::MachinePreset* found = find_named(presets, preset);
  if (found == nullptr) throw InputError(unknown("preset", preset, names_of(presets)));
  const thermal::Machine machine = found->build(zones);
  const bool cools = std::ranges::any_of(machine.advice, &thermal::ZoneAdvice::cools);
  const std::string start = fmt::format(
      R"({{
  "format": 1,
  "devices": [{{
    "name": "oven",
    "model": "{}",
    "address": 1,
    "zones": {},{}
    "parameters": {{{}}},
    "zone_parameters": {}
  }}],
  "plant": {{"preset": "{}", "ambient_c": 20}})",
      model.name, zones, cools ? modules_for_cooling(model, zones) : "",
      starter_entry(model, Setting::enable, 1), zone_parameters(model, machine), preset);

  // The usual endpoints are spelt out, so that there is something to edit.
  std::vector<std::string> endpoints;
  for (const Endpoint& endpoint : read_rail(Document(start + "}", "init").root()).endpoints) {
    endpoints.push_back(fmt::format(R"("{}": {{"protocol": "{}", "transport": "{}", "port": {}}})",
                                    endpoint.name, protocol_name(endpoint),
                                    transport_name(endpoint), endpoint.transport.port));
  }
  return fmt::format("{},\n  \"endpoints\": {{\n    {}\n  }}\n}}\n", start,
                     fmt::join(endpoints, ",\n    "));
}

Rail default_rail() {
  return read_rail(Document(starter_text(find_model("fp1600"), 8), "the built-in rail").root());
}

}  // namespace zonetwin::sim
