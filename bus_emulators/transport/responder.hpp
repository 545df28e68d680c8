// What a transport asks of the program behind it.
#pragma once

#include "bus_emulators/line/framer.hpp"

namespace zonetwin::bus {

// How a reply is to leave.
struct Delivery {
  std::vector<Bytes> parts;  // each goes out in one write
  int delay_ms = 0;          // before the first
  int gap_ms = 0;            // between two
  bool hang_up = false;      // after the last, where there is a connection
  int wait_bits = 0;         // on a serial line, at least so many bit times before the first
  bool is_damaged = false;   // perhaps, by a fault, so it may look like anything
};

class Responder {
 public:
  virtual ~Responder() = default;

  virtual Framing framing() const = 0;
  // How long the next request is on its way before `respond` is to get it.
  virtual int request_delay_ms() = 0;
  virtual Delivery respond(ByteView piece) = 0;
  // The line has turned out to hand our replies back.
  virtual void note_echo() = 0;
};

}  // namespace zonetwin::bus
