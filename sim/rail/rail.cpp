#include "sim/rail/rail.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/device/device_reader.hpp"
#include "sim/io/limits.hpp"
#include "sim/rail/endpoint_reader.hpp"
#include "sim/rail/wiring_reader.hpp"

namespace zonetwin::sim {
namespace {

std::shared_ptr<const Json> with_absolute_files(const Node& root) {
  auto source = std::make_shared<Json>(root.json());
  const auto plant = root.find("plant");
  if (const auto file = plant ? plant->find("file") : std::nullopt) {
    (*source)["plant"]["file"] =
        std::filesystem::absolute(file->file()).lexically_normal().string();
  }
  return source;
}

}  // namespace

Rail read_rail(const Node& root) {
  check_format(root);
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
    rail.devices.push_back(std::move(read.device));
    terminals.push_back(std::move(read.terminals));
  }
  Wirer wirer(rail.devices, terminals);
  rail.plant = read_plant(root.find("plant"), wirer.slots(),
                          [&](int load, const Node& entry) { wirer.read(load, entry); });
  rail.wiring = wirer.finish(rail.plant);
  rail.endpoints = read_endpoints(root, rail.devices);
  rail.source = with_absolute_files(root);
  return rail;
}

Rail read_rail_file(const std::filesystem::path& file) {
  return read_rail(Document::read(file)->root());
}

}  // namespace zonetwin::sim
