// What physics says of a load, and which load a zone heats, without running the plant.
#pragma once

#include <optional>

#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

struct LoadFigures {
  double full_w = 0;  // at the rail's mains voltage
  double full_a = 0;
  double capacity_j_per_k = 0;
  double rise_k_per_s = 0;  // from cold, at full power
  double lag_s = 0;         // from the SSR to the sensor
};

LoadFigures figures_of(const thermal::PlantSpec& plant, int load);

// What a body gives to its surroundings, without its cooler and its neighbours.
double loss_w(const thermal::Body& body, double temperature_c, double ambient_c);

// The terminal that one of a zone's addresses names.
Terminal terminal_of(const core::Controller& controller, int device, int zone, core::Space space,
                     core::Setting address);

// The load that this zone alone heats and measures, if there is one.
std::optional<int> own_load(const Rail& rail, const core::Controller& controller, int device,
                            int zone);

// For each power group whose turns are too short for a zone to reach its setpoint.
std::vector<std::string> power_group_warnings(const Rail& rail, int device);

}  // namespace zonetwin::sim
