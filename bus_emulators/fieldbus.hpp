// What a bus with timers tells the program around it, whichever bus it is.
#pragma once

#include <chrono>

#include "bus_emulators/plain_words.hpp"

namespace zonetwin::bus {

// Wall time, since any start. It is handed in, so that a test can move it.
using Time = std::chrono::nanoseconds;
inline constexpr Time never = Time::max();

// Traffic other than the images, for people. Either side may be empty.
struct Telegram {
  Bytes request;
  Bytes reply;
  Decoded words;
};

// What a request is about, so that logs can leave out those that only repeat.
struct Topic {
  enum class Kind : std::uint8_t {
    idle,    // it changes nothing, as other stations' traffic does
    images,  // one cycle of a device
    mode,    // for all devices; a repeat changes nothing
    event
  };

  Kind kind;
  int party = 0;     // whom it is for
  ByteView content;  // without what changes from frame to frame
};

// What a station's labels and lamps would show.
struct StationStatus {
  std::string name;
  std::string address;
  std::string_view state;
  bool signals = false;  // an engineering tool has asked it to blink

  bool operator==(const StationStatus&) const = default;
};

}  // namespace zonetwin::bus
