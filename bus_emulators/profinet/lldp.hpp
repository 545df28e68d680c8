// LLDP, by which neighbours on a cable learn each other's names.
#pragma once

#include "bus_emulators/profinet/ethernet.hpp"
#include "bus_emulators/profinet/station_state.hpp"

namespace zonetwin::bus::profinet {

inline constexpr std::chrono::seconds lldp_period(5);
// Always 100BASE-TX full duplex: a PLC may refuse what a virtual interface reports.
inline constexpr int mau_type = 16;

// "port-001" for the first.
std::string port_name(int number);

Bytes lldp_frame(const StationState& station);
void receive_lldp(StationState& station, const EthernetFrame& frame, Time now);

// The name by which a controller asks for whatever is plugged into the neighbour's port.
std::string alias_name(const Neighbour& neighbour);

}  // namespace zonetwin::bus::profinet
