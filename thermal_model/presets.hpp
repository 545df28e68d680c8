// The machines that a plant can start from. docs/plants.md gives the reasons for their figures.
#pragma once

#include <span>

#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

// How a controller would be set up for a load.
struct ZoneAdvice {
  double setpoint_c = 200;
  bool cools = false;
  double reset_s = 0;  // 0 where factory values will do
  double rate_s = 0;
};

// The loads of one device, counted from 0.
struct Machine {
  std::vector<LoadSpec> loads;  // with their bodies and heaters
  std::vector<ZoneAdvice> advice;
  double neighbours_w_per_k = 0;
  std::vector<Coupling> couplings;  // besides those of neighbours
  std::vector<ProcessInput> process;
};

struct MachinePreset {
  std::string_view name;
  Machine (*build)(int loads);
};

// The default comes first.
std::span<const MachinePreset> machine_presets();

}  // namespace zonetwin::thermal
