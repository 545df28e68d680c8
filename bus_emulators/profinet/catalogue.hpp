// What a GSDML file says of a device: its ids, and the modules that a PLC project may plug.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace zonetwin::bus::profinet {

inline constexpr int interface_subslot = 0x8000;
inline constexpr int first_port_subslot = 0x8001;

// Slots or subslots.
struct Places {
  std::vector<std::pair<int, int>> ranges;  // each with its first and last

  bool has(int place) const;
  // The lowest ones.
  std::vector<int> some(std::size_t most) const;
};

// Input is what the PLC reads.
struct DataSize {
  int input = 0;
  int output = 0;

  auto operator<=>(const DataSize&) const = default;
  DataSize operator+(const DataSize& other) const {
    return {input + other.input, output + other.output};
  }
};

struct SubmoduleType {
  std::uint32_t ident = 0;
  std::uint32_t api = 0;
  DataSize size;
  Places subslots;
  bool is_built_in = true;  // or else a project may leave it out
};

struct ModuleType {
  std::uint32_t ident = 0;
  std::string name;
  Places slots;
  Places usual_slots;  // where a new project has it
  std::vector<SubmoduleType> submodules;
};

// A submodule in its place.
struct Submodule {
  std::uint32_t api = 0;
  int slot = 0;
  int subslot = 0;
  std::uint32_t module_ident = 0;
  std::uint32_t ident = 0;
  DataSize size;
};

// One variant of the device.
struct AccessPoint {
  std::vector<ModuleType> modules;  // the first is the access point's own

  // Whether some choice of its modules has exactly this size.
  bool can_have(DataSize size) const;
  std::vector<Submodule> usual_layout() const;
};

struct Catalogue {
  int vendor_id = 0xFFFF;
  int device_id = 0;
  int instance = 1;
  std::string product;
  std::string order_number;
  int image_size = 0;
  bool takes_parameters = false;           // a vendor's modules may have some
  std::vector<AccessPoint> access_points;  // at least one
};

// The whole image is one module in slot 1.
Catalogue own_catalogue(const std::string& product, int device_id, int image_size);

}  // namespace zonetwin::bus::profinet
