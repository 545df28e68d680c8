// Finds the plant whose open-loop response to a recording's outputs is nearest to its readings.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "thermal_model/fit/recording.hpp"
#include "thermal_model/fit/search/unknowns.hpp"

namespace zonetwin::thermal {

struct Fit {
  PlantSpec plant;                // as it starts in the first log; its process inputs have no names
  std::vector<PlantSpec> starts;  // the same for each log
  // One standard deviation, as a share of each zone's gain. It is the larger of what the noise
  // leaves open, and of how much the parts of the logs disagree.
  std::vector<double> gain_uncertainty;
  bool starts_warm = false;  // so the first readings do not show the ambient
  // The outputs must have changed inside a gap, so no replay can follow the readings after it.
  bool gaps_hide_changes = false;
  double output_lead_s = 0;  // for the logs, before they are replayed
};

// Is told the stage after every iteration.
using FitProgress = std::function<void(std::string_view stage)>;

// The logs are of one machine, and every zone needs a reading in each. Radiation, dead time, supply
// sag and couplings between zones that are not neighbours are 0 unless the log shows them clearly.
// The result is deterministic.
Fit fit_plant(std::span<const Recording> logs, const Known& known,
              const FitProgress& progress = {});
inline Fit fit_plant(const Recording& log, const Known& known, const FitProgress& progress = {}) {
  return fit_plant({&log, 1}, known, progress);
}

// Each zone's mean reading.
std::vector<double> working_temperatures_c(std::span<const Recording> logs);

}  // namespace zonetwin::thermal
