// PROFINET as the registry lists it. To the twin it is the cyclic image; network.hpp has the
// frames.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::profinet {

extern const Protocol protocol;

}  // namespace zonetwin::bus::profinet
