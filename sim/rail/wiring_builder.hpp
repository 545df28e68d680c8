// Wires loads to terminals: in zone order, unless a load names its own.
#pragma once

#include <map>

#include "sim/rail/device/module_layout.hpp"
#include "sim/rail/plant_reader.hpp"
#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

class WiringBuilder {
 public:
  // `terminals` has each device's usual terminals, zone by zone.
  WiringBuilder(const std::vector<Device>& devices,
                const std::vector<std::vector<ZoneTerminals>>& terminals);

  // Each load starts with the kind of sensor that its input is set up for.
  const std::vector<LoadSlot>& slots() const { return slots_; }
  void read(int load, const Node& entry);
  // Also tells the plant which sensors have sense terminals.
  std::vector<LoadWiring> finish(thermal::PlantSpec& plant);

 private:
  std::vector<Terminal> read_terminals(int load, const Node& list, core::Space space) const;

  const std::vector<Device>& devices_;
  std::vector<LoadSlot> slots_;
  std::vector<LoadWiring> wiring_;
  std::map<int, Node> named_inputs_;  // by load
};

}  // namespace zonetwin::sim
