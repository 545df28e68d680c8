// Reads and writes the fields of frames. Numbers have the high byte first, unless told otherwise.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "bus_emulators/bytes.hpp"

namespace zonetwin::bus::profinet {

// In the order in which it is written as text.
using Uuid = std::array<std::uint8_t, 16>;

enum class ByteOrder : std::uint8_t { big, little };

// It never reads beyond its bytes. From the first read that would, it gives zeros and is not `ok`.
class Reader {
 public:
  explicit Reader(ByteView bytes, ByteOrder order = ByteOrder::big) : rest_(bytes), order_(order) {}

  bool ok() const { return ok_; }
  ByteView rest() const { return rest_; }
  bool has_more() const { return !rest_.empty(); }

  int u8() { return static_cast<int>(number(1)); }
  int u16() { return static_cast<int>(number(2)); }
  std::uint32_t u32() { return number(4); }
  ByteView take(std::size_t size);
  // Padding, which may be missing at the end.
  void skip_padding(std::size_t size) { take(std::min(size, rest_.size())); }
  Uuid uuid();
  template <class Array>
  Array array() {
    Array bytes{};
    std::ranges::copy(take(bytes.size()), bytes.begin());
    return bytes;
  }

 private:
  std::uint32_t number(std::size_t size);

  ByteView rest_;
  ByteOrder order_;
  bool ok_ = true;
};

// The unit of all that RPC calls and alarms carry.
struct Block {
  int type;
  ByteView content;  // after the version
};

std::optional<Block> read_block(Reader& reader);

class Writer {
 public:
  explicit Writer(ByteOrder order = ByteOrder::big) : order_(order) {}

  const Bytes& result() const { return bytes_; }
  std::size_t size() const { return bytes_.size(); }

  Writer& u8(std::uint32_t value) { return number(value, 1); }
  Writer& u16(std::uint32_t value) { return number(value, 2); }
  Writer& u32(std::uint32_t value) { return number(value, 4); }
  Writer& bytes(ByteView more);
  Writer& text(std::string_view more);
  // Cut, or filled with blanks.
  Writer& text(std::string_view more, std::size_t width);
  Writer& uuid(Uuid value);
  Writer& zeros(std::size_t count);
  Writer& align(std::size_t unit) { return zeros((unit - size() % unit) % unit); }

  // `fill` gets a writer that aligns from the block's start.
  template <class Fill>
  Writer& block(int type, Fill fill, int minor_version = 0) {
    Writer inner;
    fill(inner.u16(type).u16(0).u8(1).u8(minor_version));
    return u16(type).u16(inner.size() - 4).bytes(ByteView(inner.bytes_).subspan(4));
  }

 private:
  Writer& number(std::uint32_t value, int size);

  Bytes bytes_;
  ByteOrder order_;
};

}  // namespace zonetwin::bus::profinet
