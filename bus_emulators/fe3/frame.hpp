// The FE3 frame: "G", two digits of address, data, two hex digits of checksum, and ETX.
#pragma once

#include <optional>
#include <string_view>

#include "bus_emulators/line/framer.hpp"

namespace zonetwin::bus::fe3 {

inline constexpr std::size_t head_size = 3;     // "G01"
inline constexpr std::size_t trailer_size = 3;  // checksum and ETX

inline constexpr char etx = '\x03';
inline constexpr char ack = '\x06';
inline constexpr char nak = '\x15';

// Adds checksum and ETX.
Bytes seal(std::string_view text);
// The text without them, if they are right.
std::optional<std::string_view> unseal(ByteView frame);

Cut cut(ByteView buffer);
bool is_suspect(ByteView rest);

}  // namespace zonetwin::bus::fe3
