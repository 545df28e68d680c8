// Reads one entry of a rail's "devices".
#pragma once

#include "sim/rail/device/device.hpp"
#include "sim/rail/device/module_layout.hpp"

namespace zonetwin::sim {

struct DeviceEntry {
  Device device;
  std::vector<ZoneTerminals> terminals;  // that its loads are wired to
};

// `position` counts from 1, and is the address of a device that names none.
DeviceEntry read_device(const Node& entry, int position, std::vector<std::string>& warnings);

// A name that can stand in a value path. Throws InputError.
void check_name(std::string_view name);

}  // namespace zonetwin::sim
