// Reads what a rail says of PROFINET: a device's ids and modules, and an endpoint's addresses.
#pragma once

#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

// From "gsdml" and "firmware". Null for a model without PROFINET.
std::shared_ptr<const bus::profinet::Catalogue> read_catalogue(const Node& device,
                                                               const core::Profile& model);

// `earlier` endpoints must not have the same addresses on its interface.
void read_profinet(const Node& entry, const Device& device, const std::vector<Endpoint>& earlier,
                   Endpoint& endpoint);

// Changes those of "station" and "ip" that the entry has.
void read_name_and_address(const Node& entry, bus::profinet::Settings& settings);

}  // namespace zonetwin::sim
