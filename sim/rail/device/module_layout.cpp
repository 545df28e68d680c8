#include "sim/rail/device/module_layout.hpp"

#include <fmt/core.h>

namespace zonetwin::sim {
namespace {

using core::ModuleMap;
using core::Space;

// A device that is not modular has these built in.
ModuleMap needed_modules(const core::Traits& traits, int zones) {
  ModuleMap modules;
  const auto add = [&](std::string_view type, int count) {
    for (int address = 1; address <= count; ++address)
      modules.add({find_named(core::module_types, type), address});
  };
  const int banks = (zones + core::inputs_per_module - 1) / core::inputs_per_module;
  add("IT", banks);
  add("OD", banks);
  add("IHC", traits.modular || traits.measures_current ? banks : 0);
  add("UI", traits.modular ? 1 : 0);
  return modules;
}

ModuleMap read_modules(const Node& list) {
  ModuleMap modules;
  for (const Node& entry : list.items()) {
    entry.allow({"type", "address"});
    const core::ModuleType& type = entry.at("type").choice("module type", core::module_types);
    const auto address = entry.find("address");
    const int highest = type.count(Space::mains) > 0 ? 1 : core::module_addresses;
    const core::Module module{&type, address ? static_cast<int>(address->integer(1, highest)) : 1};
    if (!modules.add(module)) {
      entry.fail(fmt::format(
          "another module with the same kind of terminals has the address {}; give each its own",
          module.address));
    }
  }
  return modules;
}

enum class Part { whole, first_half, second_half };

std::vector<int> terminals(const ModuleMap& modules, Space space, Part part) {
  std::vector<int> addresses;
  for (int address = 1; address <= core::module_addresses; ++address) {
    const int place = modules.find(space, address);
    const int count = place == ModuleMap::absent ? 0 : modules.modules()[place].type->count(space);
    const int end = part == Part::first_half ? count / 2 : count;
    for (int i = part == Part::second_half ? count / 2 : 0; i < end; ++i)
      addresses.push_back(100 * address + i + 1);
  }
  return addresses;
}

}  // namespace

ModuleLayout read_layout(const std::optional<Node>& modules, const core::Profile& profile,
                         int zones) {
  if (modules && !profile.traits.modular)
    modules->fail(fmt::format("the {} takes no modules", profile.title));
  ModuleLayout layout{modules ? read_modules(*modules) : needed_modules(profile.traits, zones),
                      std::vector<ZoneTerminals>(zones)};
  const auto assign = [&](int ZoneTerminals::*field, Space space, Part part) {
    const std::vector<int> addresses = terminals(layout.modules, space, part);
    for (int zone = 0; zone < std::min<int>(zones, addresses.size()); ++zone)
      layout.zones[zone].*field = addresses[zone];
  };
  // Each output module heats with its first half and cools with its second, if that serves all
  // zones.
  const bool cools =
      static_cast<int>(terminals(layout.modules, Space::output, Part::first_half).size()) >= zones;
  assign(&ZoneTerminals::input, Space::analog, Part::whole);
  assign(&ZoneTerminals::heat, Space::output, cools ? Part::first_half : Part::whole);
  if (cools) assign(&ZoneTerminals::cool, Space::output, Part::second_half);
  assign(&ZoneTerminals::current, Space::current, Part::whole);
  return layout;
}

std::string name_of(const core::Module& module) {
  if (module.type->count(Space::mains) > 0) return std::string(module.type->name);
  return fmt::format("{}{}", module.type->name, module.address);
}

}  // namespace zonetwin::sim
