// Modbus in words: "unit 1: read 8 words from 0x0001: SET of zones 1-8".
#pragma once

#include "bus_emulators/wording.hpp"

namespace zonetwin::bus::modbus {

Decoded decode_tcp(const Audience& devices, ByteView request, ByteView reply);
Decoded decode_rtu(const Audience& devices, ByteView request, ByteView reply);

}  // namespace zonetwin::bus::modbus
