// The zones that a campaign can run as an operator would, and the steps that write to them.
#pragma once

#include <functional>

#include "sim/commands/explore/moves.hpp"
#include "sim/scenario/outcomes/observation.hpp"

namespace zonetwin::sim {

struct MachineZone {
  int index = 0;
  ZoneSetup setup;
  double hold_pct = 0;  // at the machine's highest setpoint
};

struct MachineDevice {
  int index = 0;
  std::vector<MachineZone> zones;
};

struct Machine {
  std::vector<MachineDevice> devices;  // none if no zone can be judged
  int lowest_c = 0;                    // every zone can hold the setpoints between these
  int highest_c = 0;
  double heat_up_s = 0;  // of the slowest load
};

Machine survey_machine(const Twin& twin);

// Gathers physical values into one `set` step. What a model lacks is left out, and the rest is
// fitted into its limits.
class SetStep {
 public:
  using PerZone = std::function<double(const MachineZone&)>;

  SetStep(const Twin& twin, const MachineDevice& device) : twin_(twin), device_(device) {}

  // Of the device, or of all its zones.
  SetStep& all(core::Setting setting, double value);
  SetStep& each(core::Setting setting, const PerZone& value);
  SetStep& one(const MachineZone& zone, core::Setting setting, double value);
  // None if it sets nothing.
  std::vector<Move> moves(bool essential = false) const;

 private:
  int raw(int zone, const core::Parameter& row, double value) const;
  void add(std::string_view place, const core::Parameter& row, int raw);

  const Twin& twin_;
  const MachineDevice& device_;
  std::string members_;
};

}  // namespace zonetwin::sim
