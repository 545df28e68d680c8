#include "bus_emulators/profinet/codec.hpp"

namespace zonetwin::bus::profinet {
namespace {

// The first three fields are numbers.
Uuid in_order(Uuid uuid, ByteOrder order) {
  if (order == ByteOrder::big) return uuid;
  std::reverse(uuid.begin(), uuid.begin() + 4);
  std::swap(uuid[4], uuid[5]);
  std::swap(uuid[6], uuid[7]);
  return uuid;
}

}  // namespace

ByteView Reader::take(std::size_t size) {
  if (size > rest_.size()) {
    ok_ = false;
    return rest_ = {};
  }
  const ByteView taken = rest_.first(size);
  rest_ = rest_.subspan(size);
  return taken;
}

std::uint32_t Reader::number(std::size_t size) {
  const ByteView bytes = take(size);
  std::uint32_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value = value << 8U | bytes[order_ == ByteOrder::big ? i : size - 1 - i];
  return value;
}

Uuid Reader::uuid() { return in_order(array<Uuid>(), order_); }

std::optional<Block> read_block(Reader& reader) {
  const int type = reader.u16();
  const ByteView content = reader.take(reader.u16());
  if (content.size() < 2 || content[0] != 1) return std::nullopt;
  return Block{type, content.subspan(2)};
}

Writer& Writer::number(std::uint32_t value, int size) {
  for (int i = 0; i < size; ++i)
    bytes_.push_back(value >> 8 * (order_ == ByteOrder::big ? size - 1 - i : i) & 0xFFU);
  return *this;
}

Writer& Writer::bytes(ByteView more) {
  append(bytes_, more);
  return *this;
}

Writer& Writer::text(std::string_view more) {
  bytes_.insert(bytes_.end(), more.begin(), more.end());
  return *this;
}

Writer& Writer::text(std::string_view more, std::size_t width) {
  const std::size_t end = size() + width;
  text(more).bytes_.resize(end, ' ');
  return *this;
}

Writer& Writer::uuid(Uuid value) { return bytes(in_order(value, order_)); }

Writer& Writer::zeros(std::size_t count) {
  bytes_.resize(size() + count);
  return *this;
}

}  // namespace zonetwin::bus::profinet
