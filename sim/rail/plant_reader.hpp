// Reads a rail's "plant" section, and the plant file that it may name. Both have the same keys.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "sim/io/document.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::sim {

// What a plant takes from the devices: one entry for each load.
struct LoadSlot {
  int device = 0;  // neighbours conduct heat within one device only
  thermal::SensorSpec sensor;
};

// Gets each load's entry that names terminals, for the rail to wire.
using WiringReader = std::function<void(int load, const Node& entry)>;

// The preset comes first, then the file, then the section's own keys.
thermal::PlantSpec read_plant(const std::optional<Node>& section, std::span<const LoadSlot> slots,
                              const WiringReader& read_wiring);

// A plant file on its own, with as many loads as it describes.
thermal::PlantSpec read_plant_file(const Node& root);

}  // namespace zonetwin::sim
