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
  // Fills in the pulses that reach each load. `supply` is written only for loads with further
  // switches in series.
  void collect_outputs(std::span<const Terminals> terminals, std::span<thermal::Slots> heat,
                       std::span<thermal::Slots> cool, std::span<thermal::Slots> supply) const;

 private:
  struct Wire {
    int load;
    Terminal terminal;
    int windings = 1;
  };
  struct Drive {
    Terminal heat;
    Terminal cool;
  };

  std::vector<Wire> sensors_;
  std::vector<Drive> drives_;  // one for each load
  std::vector<Wire> in_series_;
  std::vector<Wire> single_transformers_;
  std::vector<std::vector<Wire>> shared_transformers_;
};

}  // namespace zonetwin::sim
