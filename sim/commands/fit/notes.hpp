// What the logs of a fit cannot tell, and what was done about it.
#pragma once

#include "sim/commands/fit/outcome.hpp"

namespace zonetwin::sim {

std::vector<std::string> notes_on(const FitOutcome& outcome, const thermal::Known& known);

}  // namespace zonetwin::sim
