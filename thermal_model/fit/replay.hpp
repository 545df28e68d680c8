// Drives a plant with a recording's outputs, in the twin's own ticks and with no feedback.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "thermal_model/fit/recording.hpp"
#include "thermal_model/network/network.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

struct Replay {
  std::vector<std::vector<double>> temperature_c;  // what each sensor reads at each row
  std::vector<double> rmse_k;                      // over all of a zone's readings
};

Replay replay(const PlantSpec& plant, const Recording& recording);

Network network_of(const PlantSpec& plant, double step_s, Substeps substeps = {});

// Sets the initial state in which the sensors read `reading_c` after running at `output`, and at
// the process inputs' initial levels.
void start_at(PlantSpec& plant, std::span<const double> reading_c, std::span<const double> output);

// The plant for another recording, of which only each zone's first reading and output are used.
// If those readings are all near the plant's ambient, the machine is taken to be at rest and they
// give the ambient. Otherwise it is taken to be running, in the ambient that the plant has.
PlantSpec started_for(PlantSpec plant, const Recording& recording, std::optional<double> ambient_c);

// What one square metre radiates at `temperature_c`, per kelvin above the ambient.
double radiation_w_per_m2_k(double temperature_c, double ambient_c);

}  // namespace zonetwin::thermal
