// The devices' event logs and the twin's faults, as one list in words.
#pragma once

#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

struct EventLine {
  Ticks tick;
  std::string source;  // a device, a zone's path, or the site of a fault
  std::string text;
};

// The newest `count`, oldest first.
std::vector<EventLine> recent_events(const Twin& twin, std::size_t count);

}  // namespace zonetwin::sim
