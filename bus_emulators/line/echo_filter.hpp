// Keeps the twin from hearing its own replies, on a line that hands them back as some RS-485
// adapters do. It also finds out whether a line is such a one.
#pragma once

#include "bus_emulators/bytes.hpp"

namespace zonetwin::bus {

class EchoFilter {
 public:
  explicit EchoFilter(bool echoes) : echoes_(echoes) {}

  // A reply that repeats its request may be coming back, or the client may be repeating that. If
  // this gives true, send the reply's first half alone: only an echo answers to that.
  bool doubts(ByteView request, ByteView reply);
  // `is_telling`: no client would send these bytes.
  void note_sent(ByteView bytes, bool is_telling);
  // What is left of the bytes that came. Those that may still turn out an echo are held back.
  Bytes filter(ByteView bytes);
  // Gives them up.
  Bytes release();
  // True once, after it has found an echo that it was not told of.
  bool take_discovery();

 private:
  bool echoes_;
  bool discovered_ = false;
  bool was_quiet_ = false;  // after a reply that would have shown an echo
  int repeats_ = 0;
  Bytes last_request_;
  Bytes expected_;
  std::size_t matched_ = 0;
};

}  // namespace zonetwin::bus
