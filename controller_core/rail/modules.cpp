#include "controller_core/rail/modules.hpp"

namespace zonetwin::core {

bool ModuleMap::add(const Module& module) {
  if (module.address < 1 || module.address > module_addresses) return false;
  for (int space = 0; space < space_count; ++space) {
    if (module.type->terminals[space] > 0 && places_[space][module.address] != 0) return false;
  }
  if (module.type->count(Space::mains) > 0 && module.address != 1) return false;
  modules_.push_back(module);
  for (int space = 0; space < space_count; ++space) {
    if (module.type->terminals[space] > 0) places_[space][module.address] = modules_.size();
  }
  return true;
}

int ModuleMap::find(Space space, int module_address) const {
  if (module_address < 1 || module_address > module_addresses) return absent;
  return places_[static_cast<int>(space)][module_address] - 1;
}

int ModuleMap::owner(Space space, int terminal_address) const {
  if (space == Space::current && terminal_address == supply_transformer_address) {
    return find(Space::mains, 1);
  }
  const int place = find(space, terminal_address / 100);
  const int terminal = terminal_address % 100;
  const bool exists =
      place != absent && terminal >= 1 && terminal <= modules_[place].type->count(space);
  return exists ? place : absent;
}

int ModuleMap::index(Space space, int terminal_address) const {
  if (owner(space, terminal_address) == absent) return no_terminal;
  if (terminal_address == supply_transformer_address) return supply_transformer;
  const bool wide = space == Space::output || space == Space::digital;
  return (terminal_address / 100 - 1) * (wide ? outputs_per_module : inputs_per_module) +
         terminal_address % 100;
}

}  // namespace zonetwin::core
