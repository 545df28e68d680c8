// PROFIBUS frames in words, and what each is about.
#pragma once

#include "bus_emulators/fieldbus.hpp"

namespace zonetwin::bus::profibus {

Decoded decode(const ConstDevices& devices, ByteView request, ByteView reply);

Topic topic_of(const ConstDevices& devices, ByteView request);

}  // namespace zonetwin::bus::profibus
