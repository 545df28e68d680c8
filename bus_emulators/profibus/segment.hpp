// The slaves on one line, among other stations' traffic. It is the session of a PROFIBUS endpoint.
#pragma once

#include "bus_emulators/profibus/slave.hpp"
#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::profibus {

struct Segment {
  explicit Segment(const StationSpec& spec);

  void operator()(const Devices& devices, ByteView piece, Answer& out);

  std::vector<Slave> slaves;  // by their places among the devices
  Stall stall;
};

}  // namespace zonetwin::bus::profibus
