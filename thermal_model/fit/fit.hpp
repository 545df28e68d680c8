// Finds the plant whose open-loop response to a recording's outputs is nearest to its readings.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "thermal_model/fit/recording.hpp"
#include "thermal_model/fit/search/unknowns.hpp"

namespace zonetwin::thermal {

struct Fit {
  PlantSpec plant;
  // One standard deviation, as a share of each zone's gain. It is an estimate from the curvature.
  std::vector<double> gain_uncertainty;
  bool starts_warm = false;  // so the first readings do not show the ambient
  // The outputs must have changed inside a gap, so no replay can follow the readings after it.
  bool gaps_hide_changes = false;
};

// Is told the stage after every iteration.
using FitProgress = std::function<void(std::string_view stage)>;

// Every zone needs a reading. Radiation, dead time, supply sag and couplings between zones that are
// not neighbours are 0 unless the log shows them clearly. The result is deterministic.
Fit fit_plant(const Recording& recording, const Known& known, const FitProgress& progress = {});

// Each zone's mean reading.
std::vector<double> working_temperatures_c(const Recording& recording);

}  // namespace zonetwin::thermal
