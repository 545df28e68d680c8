// The modules on a rail, and the way from a terminal address such as 203 to a signal.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "controller_core/model/profile.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

// Each space has its own module addresses, from 1. A combination module takes one in two spaces.
enum class Space : std::uint8_t { analog, output, current, digital, mains };
inline constexpr int space_count = 5;
inline constexpr int max_modules = 4 * module_addresses + 1;

struct ModuleType {
  std::string_view name;
  std::array<int, space_count> terminals;
  InputKind input = InputKind::none;
  bool sense_terminals = false;  // for the third and fourth wire of a Pt100

  int count(Space space) const { return terminals[static_cast<int>(space)]; }
};

inline constexpr std::array<ModuleType, 12> module_types{{
    {"IT", {16, 0, 0, 0, 0}, InputKind::type_j},
    {"IP", {16, 0, 0, 0, 0}, InputKind::pt100},
    {"IP4", {8, 0, 0, 0, 0}, InputKind::pt100, true},
    {"II", {16, 0, 0, 0, 0}, InputKind::milliamp},
    {"IU", {16, 0, 0, 0, 0}, InputKind::volt},
    {"OD", {0, 32, 0, 0, 0}},
    {"CT", {8, 16, 0, 0, 0}, InputKind::type_j},
    {"CP", {8, 16, 0, 0, 0}, InputKind::pt100},
    {"CU", {8, 8, 0, 0, 0}, InputKind::volt},
    {"UI", {0, 0, 0, 0, 1}},
    {"IHC", {0, 0, 16, 0, 0}},
    {"ID", {0, 0, 0, 32, 0}},
}};

struct Module {
  const ModuleType* type = nullptr;
  int address = 1;
};

// The current address that means the transformer on the UI module.
inline constexpr int supply_transformer_address = 1;

class ModuleMap {
 public:
  static constexpr int absent = -1;

  // Fits a module, unless its address is taken.
  bool add(const Module& module);

  std::span<const Module> modules() const { return modules_; }
  // The place in `modules()` of the module with this address, or `absent`.
  int find(Space space, int module_address) const;
  // The same for the module that has this terminal.
  int owner(Space space, int terminal_address) const;
  // The terminal's place in Inputs or Outputs, or `no_terminal` if no module has it.
  int index(Space space, int terminal_address) const;

 private:
  std::vector<Module> modules_;
  std::array<std::array<std::uint8_t, module_addresses + 1>, space_count> places_{};  // from 1
};

}  // namespace zonetwin::core
