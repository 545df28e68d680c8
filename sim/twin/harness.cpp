#include "sim/twin/harness.hpp"

#include <map>

namespace zonetwin::sim {

// The two libraries know nothing of each other, so this is where they are held to agree.
static_assert(core::all_slots == thermal::all_slots);
static_assert(static_cast<int>(core::Quantity::milliamp) ==
                  static_cast<int>(thermal::Quantity::milliamp) &&
              static_cast<int>(core::Quantity::ohm) == static_cast<int>(thermal::Quantity::ohm));

Harness::Harness(const std::vector<LoadWiring>& wiring) {
  std::map<Terminal, std::vector<Wire>> transformers;
  for (int load = 0; load < static_cast<int>(wiring.size()); ++load) {
    const LoadWiring& wires = wiring[load];
    for (const Terminal& input : wires.inputs) sensors_.push_back({load, input});
    drives_.push_back({wires.outputs.empty() ? Terminal{} : wires.outputs.front(), wires.cooling});
    for (std::size_t i = 1; i < wires.outputs.size(); ++i)
      in_series_.push_back({load, wires.outputs[i]});
    for (const Terminal& input : wires.transformers)
      transformers[input].push_back({load, input, wires.windings});
  }
  for (auto& [terminal, wires] : transformers) {
    if (wires.size() == 1) {
      single_transformers_.push_back(wires.front());
    } else {
      shared_transformers_.push_back(std::move(wires));
    }
  }
}

void Harness::feed_inputs(const thermal::Plant& plant, std::span<const core::Controller> devices,
                          std::span<Terminals> terminals) const {
  for (const Wire& wire : sensors_) {
    const thermal::Signal& signal = plant.signal(wire.load);
    terminals[wire.terminal.device].inputs.analog[wire.terminal.index] = {
        signal.value, static_cast<core::Quantity>(signal.quantity)};
  }
  for (const Wire& wire : single_transformers_) {
    const thermal::Circuit& circuit = plant.circuit(wire.load);
    core::CurrentInput& input = terminals[wire.terminal.device].inputs.current[wire.terminal.index];
    input = {};
    if (circuit.conducting == 0) continue;
    input.highest_a = circuit.on_a * wire.windings;
    if (circuit.conducting == thermal::all_slots) input.lowest_a = input.highest_a;
  }
  for (const std::vector<Wire>& wires : shared_transformers_) {
    const auto [device, index] = wires.front().terminal;
    // Every load runs through this one, but few rails read it.
    if (index == core::supply_transformer && !devices[device].reads_supply_transformer()) continue;
    thermal::SlotSum current_a;
    for (const Wire& wire : wires) {
      current_a.add(plant.circuit(wire.load).conducting,
                    plant.circuit(wire.load).on_a * wire.windings);
    }
    terminals[device].inputs.current[index] = {current_a.lowest(), current_a.highest()};
  }
}

void Harness::collect_outputs(std::span<const Terminals> terminals, std::span<thermal::Slots> heat,
                              std::span<thermal::Slots> cool,
                              std::span<thermal::Slots> supply) const {
  const auto slots = [&](const Terminal& terminal) {
    return terminals[terminal.device].outputs[terminal.index];
  };
  for (std::size_t load = 0; load < drives_.size(); ++load) {
    heat[load] = slots(drives_[load].heat);
    cool[load] = slots(drives_[load].cool);
  }
  for (const Wire& wire : in_series_) supply[wire.load] = thermal::all_slots;
  for (const Wire& wire : in_series_) supply[wire.load] &= slots(wire.terminal);
}

}  // namespace zonetwin::sim
