#include "sim/rail/rail.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/io/limits.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/rail/device/device_reader.hpp"
#include "sim/rail/endpoint_reader.hpp"
#include "sim/rail/load_figures.hpp"
#include "sim/rail/process_reader.hpp"
#include "sim/rail/profibus_reader.hpp"
#include "sim/rail/profinet_reader.hpp"
#include "sim/rail/wiring_builder.hpp"

namespace zonetwin::sim {
namespace {

// The texts in a checked rail that name a file to read.
std::vector<Json*> input_files(Json& rail) {
  std::vector<Json*> names;
  const auto add = [&](Json& object, const char* key) {
    if (object.contains(key)) names.push_back(&object[key]);
  };
  if (rail.contains("plant")) add(rail["plant"], "file");
  for (Json& device : rail["devices"]) {
    add(device, "parameter_file");
    add(device, "gsdml");
    add(device, "gsd");
  }
  return names;
}

std::shared_ptr<const Json> with_absolute_files(const Node& root) {
  auto source = std::make_shared<Json>(root.json());
  for (Json* name : input_files(*source))
    *name = platform::full_path(Node(root.document(), *name).file()).string();
  return source;
}

}  // namespace

Rail read_rail(const Node& root) {
  check_format(root);
  if (root.find("steps"))
    root.fail("this is a scenario, not a rail; give it to `run`, or to `serve --scenario`");
  root.allow({"format", "$schema", "description", "devices", "plant", "endpoints"});
  const Node list = root.at("devices");
  const std::vector<Node> entries = list.items();
  if (entries.empty()) list.fail("a rail needs at least one device");
  if (entries.size() > limits::devices) {
    list.fail(
        fmt::format("{} devices are more than the limit of {}", entries.size(), limits::devices));
  }

  Rail rail;
  std::vector<std::vector<ZoneTerminals>> terminals;
  rail.devices.reserve(entries.size());
  for (const Node& entry : entries) {
    DeviceEntry read = read_device(entry, static_cast<int>(rail.devices.size()) + 1, rail.warnings);
    const std::string& name = read.device.name;
    if (find_named(rail.devices, name) != nullptr || std::ranges::count(reserved_names, name) > 0) {
      entry.at("name").fail(fmt::format("the name {} is taken; choose another", in_quotes(name)));
    }
    read.device.catalogue = read_catalogue(entry, read.device.controller.profile());
    read.device.slave_catalogue = read_slave_catalogue(entry, read.device.controller);
    rail.devices.push_back(std::move(read.device));
    terminals.push_back(std::move(read.terminals));
  }
  WiringBuilder wiring(rail.devices, terminals);
  rail.plant = read_plant(root.find("plant"), wiring.slots(),
                          [&](int load, const Node& entry) { wiring.read(load, entry); });
  if (const Device* namesake = find_named(rail.devices, process_root);
      namesake != nullptr && !rail.plant.process.empty())
    entries[namesake - rail.devices.data()].at("name").fail(
        "the plant's process inputs have this name; choose another");
  rail.wiring = wiring.finish(rail.plant);
  for (int device = 0; device < std::ssize(entries); ++device) {
    for (const std::string& warning : power_group_warnings(rail, device))
      rail.warnings.push_back(fmt::format("{}: {}", entries[device].place(), warning));
  }
  rail.endpoints = read_endpoints(root, rail.devices, rail.warnings);
  rail.source = with_absolute_files(root);
  return rail;
}

Rail read_rail_file(const std::filesystem::path& file) {
  return read_rail(Document::read(file)->root());
}

Rail changed_rail(const Rail& rail, const std::function<void(Json&)>& change) {
  Json source = *rail.source;
  change(source);
  Rail changed = read_rail(Document(to_text(source), "the changed rail", "").root());
  changed.warnings = rail.warnings;
  return changed;
}

std::string rail_text(const Rail& rail, const std::filesystem::path& folder) {
  Json source = *rail.source;
  for (Json* name : input_files(source))
    *name = platform::name_from(folder, name->get<std::string>());
  return to_text(source);
}

}  // namespace zonetwin::sim
