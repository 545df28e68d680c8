// What a parameter file's values mean for the rest of a device.
#pragma once

#include "controller_core/controller.hpp"
#include "sim/rail/device/import/parameter_file.hpp"
#include "sim/rail/device/module_layout.hpp"

namespace zonetwin::sim {

// A machine is wired as its controller's addresses say. So each load moves to the terminals that
// the file gives its zone, and any other zone that had one of them loses it. With `add_modules`,
// the modules that the addresses call for are fitted; an address that no module has gets a warning.
void adopt_terminals(const ImportedValues& imported, const core::Profile& profile, bool add_modules,
                     ModuleLayout& layout, std::vector<std::string>& warnings);

// Warns of values that suggest another unit than the manual's, unless `profile` overrides it.
void question_scales(const ImportedValues& imported, const core::Profile& model,
                     const core::Profile& profile, int zones, std::vector<std::string>& warnings);

// Stores the file's value of one parameter. A download shows a state, which a device may have
// reached by writes in any order. Throws InputError if the device could never hold it.
void write_imported(const ImportedValues& imported, core::Controller& controller, int zone,
                    const core::Parameter& parameter, std::vector<std::string>& warnings);

}  // namespace zonetwin::sim
