// PROFIBUS DP, as the registry lists it.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::profibus {

extern const Protocol protocol;

}  // namespace zonetwin::bus::profibus
