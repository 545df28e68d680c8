// What the protocols' decoders share. They put traffic into words for people, with raw values as on
// the wire. They take any bytes, and change nothing.
#pragma once

#include <string>

#include "bus_emulators/bytes.hpp"
#include "bus_emulators/devices.hpp"

namespace zonetwin::bus {

struct Decoded {
  std::string request;
  std::string reply;  // empty where there was none
};

// "SET of zones 1-8", "ENA, VOL" or "nothing, SET of zone 1".
std::string name_words(std::span<const ParameterRef> words);

// "1 word", "8 words".
std::string counted(std::size_t count, std::string_view noun);

// "2000, 2000, -47".
std::string list_values(std::span<const int> values);

// The start of the text, with a dot for each byte that is not printable ASCII.
std::string printable(std::string_view text);

}  // namespace zonetwin::bus
