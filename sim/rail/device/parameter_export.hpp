// A device's parameters as CSV, in the layout of the FP1600's download: "Parameter,Value" and the
// device's rows, then "Parameter,Zone 1,…" and the zones' rows. Values are raw.
#pragma once

#include <string>

#include "controller_core/controller.hpp"

namespace zonetwin::sim {

std::string export_parameters(const core::Controller& device);

}  // namespace zonetwin::sim
