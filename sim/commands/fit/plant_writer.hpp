// Writes a fitted plant as a plant file.
#pragma once

#include <string>
#include <string_view>

#include "thermal_model/plant_spec.hpp"

namespace zonetwin::sim {

// After their columns, as value paths allow.
void name_process_inputs(thermal::PlantSpec& plant, const std::vector<std::string>& columns);

// Every physical key is written, so no preset shows through. Values have six digits, and are kept
// within what read_plant_file accepts.
std::string plant_file_text(const thermal::PlantSpec& plant, std::string_view description);

}  // namespace zonetwin::sim
