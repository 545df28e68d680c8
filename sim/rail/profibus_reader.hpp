// Reads what a rail says of PROFIBUS: a device's ident number and modules, and an endpoint's
// slaves.
#pragma once

#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

// From "gsd" and "firmware". Null for a model without PROFIBUS.
std::shared_ptr<const bus::profibus::Catalogue> read_slave_catalogue(
    const Node& device, const core::Controller& controller);

// Completes an endpoint whose devices are known.
void read_profibus(const Node& entry, const std::vector<Device>& devices, Endpoint& endpoint);

}  // namespace zonetwin::sim
