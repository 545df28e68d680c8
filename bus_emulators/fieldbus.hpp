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

// What a station's labels and lamps would show.
struct StationStatus {
  std::string name;
  std::string address;
  std::string_view state;
  bool signals = false;  // an engineering tool has asked it to blink

  bool operator==(const StationStatus&) const = default;
};

}  // namespace zonetwin::bus
