// The Feller cyclic image without a fieldbus around it, as the registry lists it.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::cyclic {

extern const Bus addressing;
extern const Protocol protocol;

}  // namespace zonetwin::bus::cyclic
