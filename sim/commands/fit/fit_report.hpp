// A fit as one HTML page, with the measured and the simulated curves.
#pragma once

#include "sim/commands/fit/outcome.hpp"

namespace zonetwin::sim {

std::string fit_as_html(const FitOutcome& outcome);

}  // namespace zonetwin::sim
