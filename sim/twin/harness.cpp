#include "sim/twin/harness.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <map>

namespace zonetwin::sim {

// The two libraries know nothing of each other, so this is where they are held to agree.
static_assert(core::all_slots == thermal::all_slots);
static_assert(static_cast<int>(core::Quantity::milliamp) ==
                  static_cast<int>(thermal::Quantity::milliamp) &&
              static_cast<int>(core::Quantity::ohm) == static_cast<int>(thermal::Quantity::ohm));

static_assert(sizeof(core::AnalogInput) == sizeof(thermal::Signal) &&
              offsetof(core::AnalogInput, quantity) == offsetof(thermal::Signal, quantity));

void Harness::add_wire(std::vector<Cable>& cables, const Cable& wire) {
  if (wire.terminal.index == core::no_terminal) return;
  if (!cables.empty()) {
    Cable& last = cables.back();
    const Terminal next{last.terminal.device, last.terminal.index + last.wires};
    if (wire.load == last.load + last.wires && wire.terminal == next &&
        wire.windings == last.windings) {
      ++last.wires;
      return;
    }
  }
  cables.push_back(wire);
}

Harness::Harness(const std::vector<LoadWiring>& wiring) {
  std::map<Terminal, std::vector<Cable>> transformers;
  for (int load = 0; load < static_cast<int>(wiring.size()); ++load) {
    const LoadWiring& wires = wiring[load];
    for (const Terminal& input : wires.inputs) add_wire(sensors_, {load, input});
    if (!wires.outputs.empty()) add_wire(heaters_, {load, wires.outputs.front()});
    add_wire(coolers_, {load, wires.cooling});
    for (std::size_t i = 1; i < wires.outputs.size(); ++i)
      in_series_.push_back({load, wires.outputs[i]});
    for (const Terminal& input : wires.transformers)
      transformers[input].push_back({load, input, wires.windings});
  }
  for (auto& [terminal, wires] : transformers) {
    if (wires.size() == 1) {
      add_wire(single_transformers_, wires.front());
    } else {
      shared_transformers_.push_back(std::move(wires));
    }
  }
}

ZONETWIN_WIDE_LOOPS void Harness::feed_inputs(const thermal::Plant& plant,
                                              std::span<const core::Controller> devices,
                                              std::span<Terminals> terminals) const {
  for (const Cable& cable : sensors_) {
    void* inputs = &terminals[cable.terminal.device].inputs.analog[cable.terminal.index];
    std::memcpy(inputs, &plant.signals()[cable.load], cable.wires * sizeof(thermal::Signal));
  }
  const thermal::Slots* conducting = plant.conducting().data();
  const double* on_a = plant.on_a().data();
  for (const Cable cable : single_transformers_) {
    core::CurrentInput* inputs =
        &terminals[cable.terminal.device].inputs.current[cable.terminal.index];
#pragma omp simd
    for (int i = 0; i < cable.wires; ++i) {
      const double current_a = on_a[cable.load + i] * cable.windings;
      const double on = conducting[cable.load + i];
      inputs[i].lowest_a = on == thermal::all_slots ? current_a : 0;
      inputs[i].highest_a = on != 0 ? current_a : 0;
    }
  }
  for (const std::vector<Cable>& wires : shared_transformers_) {
    const auto [device, index] = wires.front().terminal;
    // Every load runs through this one, but few rails read it.
    if (index == core::supply_transformer && !devices[device].reads_supply_transformer()) continue;
    thermal::SlotSum current_a;
    for (const Cable& wire : wires)
      current_a.add(conducting[wire.load], on_a[wire.load] * wire.windings);
    terminals[device].inputs.current[index] = {current_a.lowest(), current_a.highest()};
  }
}

void Harness::collect_outputs(std::span<const Terminals> terminals, std::span<thermal::Slots> heat,
                              std::span<thermal::Slots> cool,
                              std::span<thermal::Slots> supply) const {
  const auto slots = [&](const Cable& cable) {
    return &terminals[cable.terminal.device].outputs[cable.terminal.index];
  };
  for (const Cable& cable : heaters_) std::copy_n(slots(cable), cable.wires, &heat[cable.load]);
  for (const Cable& cable : coolers_) std::copy_n(slots(cable), cable.wires, &cool[cable.load]);
  for (const Cable& wire : in_series_) supply[wire.load] = thermal::all_slots;
  for (const Cable& wire : in_series_) supply[wire.load] &= *slots(wire);
}

}  // namespace zonetwin::sim
