// The RPC service that engineering tools ask what a station is. It keeps no state.
#pragma once

#include "bus_emulators/profinet/rpc_server.hpp"

namespace zonetwin::bus::profinet {

inline constexpr Uuid mapper_interface{0xE1, 0xAF, 0x83, 0x08, 0x5D, 0x1F, 0x11, 0xC9,
                                       0x91, 0xA4, 0x08, 0x00, 0x2B, 0x14, 0xA0, 0xFA};

RpcAnswer map_endpoints(const StationState& station, const RpcPacket& call);

}  // namespace zonetwin::bus::profinet
