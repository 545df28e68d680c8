// Puts a request and its reply into words, in whichever protocol an endpoint speaks.
#pragma once

#include "bus_emulators/station.hpp"
#include "bus_emulators/wording.hpp"

namespace zonetwin::bus {

// `controllers` are those that the station answers for. They give addresses, zones and tables.
Decoded decode(const StationSpec& station, std::span<const core::Controller> controllers,
               ByteView request, ByteView reply);

}  // namespace zonetwin::bus
