// Modbus in its two framings, as the registry lists it.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::modbus {

extern const Protocol tcp;
extern const Protocol rtu;

}  // namespace zonetwin::bus::modbus
