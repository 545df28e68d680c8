// A download shows a state, which a device may have reached by writes in any order.
#pragma once

#include "controller_core/controller.hpp"
#include "sim/device/import/parameter_import.hpp"

namespace zonetwin::sim {

// Stores the file's value of one parameter. Throws InputError if the device could never hold it.
void write_imported(const ImportedValues& imported, core::Controller& controller, int zone,
                    const core::Parameter& parameter, std::vector<std::string>& warnings);

}  // namespace zonetwin::sim
