// Which modules a device has, and which of their terminals serve which zone unless told otherwise.
#pragma once

#include <optional>
#include <vector>

#include "controller_core/rail/modules.hpp"
#include "sim/io/document.hpp"

namespace zonetwin::sim {

// Terminal addresses, such as 203; 0 where the modules have run out.
struct ZoneTerminals {
  int input = 0;
  int heat = 0;
  int cool = 0;
  int current = 0;
};

struct ModuleLayout {
  core::ModuleMap modules;
  std::vector<ZoneTerminals> zones;
};

ModuleLayout read_layout(const std::optional<Node>& modules, const core::Profile& profile,
                         int zones);

// "IT1", or "UI".
std::string name_of(const core::Module& module);

}  // namespace zonetwin::sim
