#include "bus_emulators/profinet/module_check.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::profinet {
namespace {

enum ModuleState { no_module, wrong_module, proper_module };
enum SubmoduleState { wrong_submodule = 0x9000, no_submodule = 0x9800 };

bool has_module(const ModuleType& module, const Submodule& wanted) {
  return module.ident == wanted.module_ident && module.slots.has(wanted.slot);
}

bool offers(const AccessPoint& variant, const Submodule& wanted) {
  return std::ranges::any_of(variant.modules, [&](const ModuleType& module) {
    return has_module(module, wanted) &&
           std::ranges::any_of(module.submodules, [&](const SubmoduleType& type) {
             return type.ident == wanted.ident && type.api == wanted.api &&
                    type.size == wanted.size && type.subslots.has(wanted.subslot);
           });
  });
}

const Submodule* find_in_slot(const std::vector<Submodule>& all, int slot) {
  const auto found = std::ranges::find(all, slot, &Submodule::slot);
  return found == all.end() ? nullptr : &*found;
}

Bytes diff_block(const std::vector<Submodule>& wrong, const std::vector<Submodule>& layout) {
  if (wrong.empty()) return {};
  const auto fill = [&](Writer& block) {
    const auto write_module = [&](const Submodule& wanted) {
      const Submodule* real = find_in_slot(layout, wanted.slot);
      block.u32(real == nullptr ? 0 : real->module_ident);
      block.u16(real == nullptr                             ? no_module
                : real->module_ident == wanted.module_ident ? proper_module
                                                            : wrong_module);
      return real != nullptr;
    };
    write_tree(block, wrong, write_module, [&](const Submodule& wanted) {
      const Submodule* real = find_submodule(layout, wanted.slot, wanted.subslot);
      block.u32(real == nullptr ? 0 : real->ident)
          .u16(real == nullptr ? no_submodule : wrong_submodule);
    });
  };
  return Writer().block(0x8104, fill).result();
}

// A slot that holds nothing proper keeps its usual module, unless the image is complete without it.
void add_usual(const AccessPoint& variant, ModuleCheck& check) {
  const std::vector<Submodule> proper = check.layout;
  for (const Submodule& usual : variant.usual_layout()) {
    const Submodule* other = find_in_slot(proper, usual.slot);
    if ((other == nullptr || other->module_ident == usual.module_ident) &&
        find_submodule(proper, usual.slot, usual.subslot) == nullptr &&
        (!check.carries_image || usual.size == DataSize()))
      check.layout.push_back(usual);
  }
}

}  // namespace

const Submodule* find_submodule(const std::vector<Submodule>& all, int slot, int subslot) {
  const auto found = std::ranges::find_if(
      all, [&](const Submodule& one) { return one.slot == slot && one.subslot == subslot; });
  return found == all.end() ? nullptr : &*found;
}

ModuleCheck check_modules(const Catalogue& catalogue, const std::vector<Submodule>& expected) {
  const AccessPoint& variant =
      *std::ranges::max_element(catalogue.access_points, {}, [&](const AccessPoint& one) {
        return std::ranges::count_if(expected,
                                     [&](const Submodule& wanted) { return offers(one, wanted); });
      });
  ModuleCheck check;
  DataSize size;
  for (const Submodule& wanted : expected) {
    check.is_proper.push_back(offers(variant, wanted));
    if (check.is_proper.back()) {
      size = size + wanted.size;
    } else if (check.fault.empty()) {
      check.fault = fmt::format(
          "the PLC expects module 0x{:X} in slot {}, with submodule 0x{:X} of {} bytes in and {} "
          "out "
          "in subslot 0x{:X}, which this device has not; use one GSDML file for the project and "
          "the rail",
          wanted.module_ident, wanted.slot, wanted.ident, wanted.size.input, wanted.size.output,
          wanted.subslot);
    }
  }
  check.carries_image = size == DataSize{catalogue.image_size, catalogue.image_size};
  if (!check.carries_image && check.fault.empty()) {
    check.fault = fmt::format(
        "the PLC's modules add up to {} bytes in and {} out, but the image has {} each way; plug "
        "modules that add up to that",
        size.input, size.output, catalogue.image_size);
  }
  std::vector<Submodule> wrong;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (!check.carries_image && expected[i].size != DataSize()) check.is_proper[i] = false;
    (check.is_proper[i] ? check.layout : wrong).push_back(expected[i]);
  }
  add_usual(variant, check);
  check.diff = diff_block(wrong, check.layout);
  return check;
}

}  // namespace zonetwin::bus::profinet
