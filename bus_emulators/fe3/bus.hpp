// FE3, as the registry lists it.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::fe3 {

// Ends ACK and NAK with an ETX, which the manuals do not print.
inline constexpr Option ack_etx{"ack_etx", Option::Type::flag, 0};

extern const Protocol protocol;

}  // namespace zonetwin::bus::fe3
