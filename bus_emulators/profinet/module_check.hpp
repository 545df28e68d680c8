// Compares the modules that a controller expects with those that the device can have.
#pragma once

#include "bus_emulators/profinet/catalogue.hpp"
#include "bus_emulators/profinet/codec.hpp"

namespace zonetwin::bus::profinet {

struct ModuleCheck {
  std::vector<bool> is_proper;    // for each expected submodule
  std::vector<Submodule> layout;  // what the device has now
  bool carries_image = false;     // the proper ones add up to it
  Bytes diff;                     // the ModuleDiff block, if there is a difference
  std::string fault;              // in words
};

// `expected` is sorted by slot and subslot, which is also the order of their data in the image.
ModuleCheck check_modules(const Catalogue& catalogue, const std::vector<Submodule>& expected);

// The nested lists of APIs, slots and subslots that several blocks have. `write_module` writes what
// follows a slot's number, and gives whether its submodules are to be listed.
template <class WriteModule, class WriteSubmodule>
void write_tree(Writer& block, std::vector<Submodule> all, WriteModule write_module,
                WriteSubmodule write_submodule) {
  using Part = std::span<const Submodule>;
  const auto for_groups = [&](Part part, auto key, const auto& write) {
    std::vector<Part> groups;
    while (!part.empty()) {
      const auto end = std::ranges::find_if(
          part, [&](const Submodule& one) { return one.*key != part[0].*key; });
      groups.emplace_back(part.begin(), end);
      part = {end, part.end()};
    }
    block.u16(groups.size());
    for (const Part group : groups) write(group);
  };
  std::ranges::sort(
      all, {}, [](const Submodule& one) { return std::tuple(one.api, one.slot, one.subslot); });
  for_groups(all, &Submodule::api, [&](Part api) {
    block.u32(api[0].api);
    for_groups(api, &Submodule::slot, [&](Part module) {
      block.u16(module[0].slot);
      if (!write_module(module[0])) module = {};
      block.u16(module.size());
      for (const Submodule& submodule : module) {
        block.u16(submodule.subslot);
        write_submodule(submodule);
      }
    });
  });
}

const Submodule* find_submodule(const std::vector<Submodule>& all, int slot, int subslot);

}  // namespace zonetwin::bus::profinet
