// One exchange on a bus: the bytes that the client sent, and those that it got.
#pragma once

#include "bus_emulators/wording.hpp"
#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

struct Frame {
  // Far more than any valid telegram has.
  static constexpr std::size_t most_bytes = 2048;

  std::int64_t number = 0;  // counts the exchanges of all endpoints, from 1
  Ticks tick = 0;
  int endpoint = 0;
  bus::Bytes request;
  bus::Bytes reply;  // all its parts
  int parts = 0;
  int delay_ms = 0;
  bool hung_up = false;

  // Takes the bytes and what the line did to them. It reuses this frame's memory.
  void fill(bus::ByteView sent, const bus::Delivery& delivery);
  // The reply's text is never empty: it also tells of silence and of the line's faults.
  bus::Decoded in_words(const Twin& twin) const;
};

}  // namespace zonetwin::sim
