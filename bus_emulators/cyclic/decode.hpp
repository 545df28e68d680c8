// The cyclic images in words. A reply names its own subject, as it may answer an earlier request.
#pragma once

#include "bus_emulators/plain_words.hpp"

namespace zonetwin::bus::cyclic {

Decoded decode(const core::Controller& device, ByteView request, ByteView reply);

}  // namespace zonetwin::bus::cyclic
