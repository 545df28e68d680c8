// Keeps the twin from hearing its own replies, on a line that hands them back as some RS-485
// adapters do. It also finds out whether a line is such a one.
#pragma once

#include <deque>

#include "bus_emulators/bytes.hpp"

namespace zonetwin::bus {

class EchoFilter {
 public:
  // A stream of images has no room for stray bytes, and an idle image may be its own reply.
  EchoFilter(bool echoes, bool has_images) : echoes_(echoes), has_images_(has_images) {}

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
  enum class Match : std::uint8_t { none, so_far, whole };

  std::size_t strays_at_front() const;
  // Takes the next expected echo out of what is held, with any stray bytes before it.
  Match take_echo();

  bool echoes_;
  bool has_images_;
  bool discovered_ = false;
  bool was_quiet_ = false;  // after a reply that would have shown an echo
  int repeats_ = 0;
  Bytes last_request_;
  std::deque<Bytes> expected_;
  Bytes held_;
};

}  // namespace zonetwin::bus
