// What a slave's GSD file promises a master: its ident number, its abilities and its modules.
#pragma once

#include <optional>
#include <string>

#include "bus_emulators/bytes.hpp"

namespace zonetwin::bus::profibus {

// In bytes, as the master sees them.
struct Sizes {
  int outputs = 0;
  int inputs = 0;

  auto operator<=>(const Sizes&) const = default;
};

// "20 bytes out and 20 in".
std::string sizes_text(Sizes sizes);

// What a configuration's identifiers add up to. Nothing if the last is cut short.
std::optional<Sizes> sizes_of(ByteView configuration);

// Identifiers for consistent data of 1 to 64 bytes out and 1 to 128 in.
Bytes identifiers_for(Sizes sizes);

struct Module {
  std::string name;
  Bytes identifiers;  // whole ones
};

struct Catalogue {
  int ident = 0;
  std::vector<Module> modules;
  int most_modules = 1;
  bool can_sync = true;
  bool can_freeze = true;
  bool is_fail_safe = true;  // a master that clears may send no outputs at all
  // We do not know the vendors' identifiers, so without their file only the sizes count.
  bool takes_any_identifiers = false;

  // The modules that a master has plugged. Nothing if it has others, or too many.
  std::optional<std::vector<const Module*>> modules_in(ByteView configuration) const;
  // The identifiers of the fewest modules that have these sizes, if any have.
  std::optional<Bytes> configuration_with(Sizes sizes) const;
};

}  // namespace zonetwin::bus::profibus
