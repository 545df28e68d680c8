// Cuts a stream into requests, wherever it is split and whatever noise is in it. It uses no timing.
//
// Noise comes out as pieces too. A protocol checks every piece, so it stays silent on them but can
// say what was wrong.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "bus_emulators/bytes.hpp"

namespace zonetwin::bus {

// The start of a buffer: noise, then a frame. Both are 0 while more bytes are needed.
struct Cut {
  std::size_t noise = 0;
  std::size_t frame = 0;
};

struct Framing {
  Cut (*cut)(ByteView buffer) = nullptr;
  // Whether bytes that `cut` still waits on look like a whole, wrong request. Optional.
  bool (*is_suspect)(ByteView rest) = nullptr;
  std::size_t image_size = 0;  // instead of `cut`, for frames of one size
  // After so long without another byte, an unfinished request counts as sent in vain.
  int patience_ms = 2000;
  // Where a whole request begins that ends what `cut` still waits on, or 0. If the line pauses
  // then, the bytes before it were a frame that broke off. Optional.
  std::size_t (*resumes_at)(ByteView pending) = nullptr;
};

class Framer {
 public:
  explicit Framer(const Framing& framing) : framing_(framing) {}

  void feed(ByteView bytes);
  // The view lasts until the next `feed`.
  std::optional<ByteView> next();
  // Gives out what is left, but keeps it, since it may yet become a request.
  std::optional<ByteView> show_rest();
  // For a pause in the line: whether a frame has broken off, and giving it up. The latter gives
  // what `next` has not given out of it.
  bool has_broken_frame() const { return broken_size() > 0; }
  ByteView skip_broken_frame();
  // What `next` has not given out.
  ByteView rest() const { return ByteView(buffer_).subspan(std::max(start_, shown_)); }

 private:
  std::size_t broken_size() const;

  Framing framing_;
  Bytes buffer_;
  std::size_t start_ = 0;
  std::size_t shown_ = 0;  // the end of suspect bytes, which are given out but kept
};

// The pieces of bytes that arrive on their own. A datagram is one process image, whatever its size.
std::vector<Bytes> cut_all(const Framing& framing, ByteView bytes, bool is_datagram);

}  // namespace zonetwin::bus
