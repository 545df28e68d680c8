// Reads a rail's "endpoints", or makes the usual ones for its devices.
#pragma once

#include "sim/rail/rail.hpp"

namespace zonetwin::sim {

std::vector<Endpoint> read_endpoints(const Node& rail, const std::vector<Device>& devices,
                                     std::vector<std::string>& warnings);

// "modbus-tcp", say.
std::string_view protocol_name(const Endpoint& endpoint);
std::string_view transport_name(const Endpoint& endpoint);

}  // namespace zonetwin::sim
