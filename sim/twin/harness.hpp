// The wires between the devices' terminals and the plant. It only copies signals, each tick.
#pragma once

#include <span>
#include <vector>

#include "sim/rail/rail.hpp"
#include "thermal_model/plant.hpp"

namespace zonetwin::sim {

struct Terminals {
  core::Inputs inputs;
  core::Outputs outputs{};
};

class Harness {
 public:
  explicit Harness(const std::vector<LoadWiring>& wiring);

  void feed_inputs(const thermal::Plant& plant, std::span<const core::Controller> devices,
                   std::span<Terminals> terminals) const;
  // Fills in the pulses that reach each load. It leaves alone what is not wired, and so `supply`
  // for all loads without further switches in series.
  void collect_outputs(std::span<const Terminals> terminals, std::span<thermal::Slots> heat,
                       std::span<thermal::Slots> cool, std::span<thermal::Slots> supply) const;

 private:
  // Wires from consecutive loads to consecutive terminals. Most rails are a few of these.
  struct Cable {
    int load;
    Terminal terminal;
    int windings = 1;
    int wires = 1;
  };

  static void add_wire(std::vector<Cable>& cables, const Cable& wire);

  std::vector<Cable> sensors_, heaters_, coolers_, single_transformers_;
  // These have one wire each.
  std::vector<Cable> in_series_;
  std::vector<std::vector<Cable>> shared_transformers_;
};

}  // namespace zonetwin::sim
