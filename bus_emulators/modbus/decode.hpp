// Modbus in words: "unit 1: read 8 words from 0x0001: SET of zones 1-8".
#pragma once

#include "bus_emulators/plain_words.hpp"

namespace zonetwin::bus::modbus {

Decoded decode_tcp(const ConstDevices& devices, ByteView request, ByteView reply);
Decoded decode_rtu(const ConstDevices& devices, ByteView request, ByteView reply);

}  // namespace zonetwin::bus::modbus
