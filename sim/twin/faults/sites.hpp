// The places where faults are injected, by name: "load/3", "mains/l2", "oven/module/IT1".
#pragma once

#include "sim/rail/rail.hpp"
#include "sim/twin/faults/catalogue.hpp"

namespace zonetwin::sim {

// "load/1-4" and "mains" name several. Throws InputError.
std::vector<Site> find_sites(const Rail& rail, std::string_view at);

std::vector<Site> all_sites(const Rail& rail);
std::string name_of(const Rail& rail, const Site& site);

// Whether a fault can happen there: an output module cannot be uncalibrated, for one.
bool can_strike(const Rail& rail, const FaultKind& kind, const Site& site);

}  // namespace zonetwin::sim
