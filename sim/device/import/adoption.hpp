// What a parameter file's values mean for the rest of a device.
#pragma once

#include "sim/device/import/parameter_import.hpp"
#include "sim/device/layout.hpp"

namespace zonetwin::sim {

// A machine is wired as its controller's addresses say. So each load moves to the terminals that
// the file gives its zone, and any other zone that had one of them loses it. With `add_modules`,
// the modules that the addresses call for are fitted; an address that no module has gets a warning.
void adopt_terminals(const ImportedValues& imported, const core::Profile& profile, bool add_modules,
                     Layout& layout, std::vector<std::string>& warnings);

// Warns of values that suggest another unit than the manual's, unless `profile` overrides it.
void question_scales(const ImportedValues& imported, const core::Profile& model,
                     const core::Profile& profile, int zones, std::vector<std::string>& warnings);

}  // namespace zonetwin::sim
