// FE3 in words: "G01K05P01=00020: write 20 to LO_ of zone 5".
#pragma once

#include "bus_emulators/plain_words.hpp"

namespace zonetwin::bus::fe3 {

Decoded decode(const ConstDevices& devices, ByteView request, ByteView reply);

}  // namespace zonetwin::bus::fe3
