// The Elotech process image and configuration channel in words.
#pragma once

#include "bus_emulators/elotech/image.hpp"
#include "bus_emulators/plain_words.hpp"

namespace zonetwin::bus::elotech {

Decoded decode(const core::Controller& device, Module module, ByteView request, ByteView reply);

}  // namespace zonetwin::bus::elotech
