#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace zonetwin::bus {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

inline std::string_view as_text(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline bool is_zero(ByteView bytes) {
  return as_text(bytes).find_first_not_of('\0') == std::string_view::npos;
}

inline void append(Bytes& bytes, ByteView more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

// Words with the high byte first, as Modbus and Elotech have them.
inline int word_at(ByteView bytes, std::size_t at) { return bytes[at] << 8 | bytes[at + 1]; }
inline void append_word(Bytes& bytes, int word) {
  bytes.push_back(static_cast<std::uint8_t>(word >> 8));
  bytes.push_back(static_cast<std::uint8_t>(word));
}

inline int as_signed(int word) { return static_cast<std::int16_t>(word); }
inline int swapped(int word) { return (word & 0xFF) << 8 | (word >> 8 & 0xFF); }

}  // namespace zonetwin::bus
