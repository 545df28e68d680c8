// Conversion from the encodings in which users' files come.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace zonetwin::sim {

enum class Encoding : std::uint8_t { utf8, windows_1252, utf16le, utf16be, utf32le, utf32be };

// Nothing if the bytes are not valid in this encoding.
std::optional<std::string> to_utf8(std::string_view bytes, Encoding encoding);

}  // namespace zonetwin::sim
