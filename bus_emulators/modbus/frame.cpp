#include "bus_emulators/modbus/frame.hpp"

#include <boost/crc.hpp>

#include "bus_emulators/stray_bytes.hpp"

namespace zonetwin::bus::modbus {
namespace {

constexpr std::size_t shortest_rtu = 4;
constexpr std::size_t longest_frame = 268;
constexpr std::size_t before_unit = mbap_size - 1;
constexpr std::size_t usual_rtu_request = 8;
constexpr std::size_t usual_tcp_request = 12;

unsigned crc(ByteView bytes) {
  return boost::crc<16, 0x8005, 0xFFFF, 0, true, true>(bytes.data(), bytes.size());
}

// The size that a plausible MBAP header gives its frame, or 0.
std::size_t tcp_frame_size(ByteView bytes) {
  if (bytes.size() < before_unit || word_at(bytes, 2) != 0) return 0;
  const std::size_t size = before_unit + word_at(bytes, 4);
  return size > mbap_size && size <= longest_frame ? size : 0;
}

// The size of the complete request with a known function at the start of `bytes`, or 0.
std::size_t complete_rtu_request(ByteView bytes) {
  const std::size_t size = rtu_request_size(bytes);
  return size > 0 && size <= bytes.size() && has_crc(bytes.first(size)) ? size : 0;
}

}  // namespace

void append_crc(Bytes& frame) { append_word(frame, swapped(static_cast<int>(crc(frame)))); }

bool has_crc(ByteView frame) { return frame.size() >= shortest_rtu && crc(frame) == 0; }

std::size_t rtu_request_size(ByteView bytes) {
  if (bytes.size() < 2) return 0;
  const auto counted = [&](std::size_t at) { return at + 3 + (bytes.size() > at ? bytes[at] : 0); };
  switch (bytes[1]) {
    case 1:
    case 2:
    case 3:
    case 4:
    case 5:
    case 6:
    case 8: return 8;
    case 7:
    case 11:
    case 12:
    case 17: return 4;
    case 15:
    case 16: return counted(6);
    case 22: return 10;
    case 23: return counted(10);
    default: return 0;
  }
}

Cut cut_rtu(ByteView buffer) {
  // Four bytes of an ordinary request can happen to be a short request with a right CRC.
  if (buffer.size() < usual_rtu_request && rtu_request_size(buffer) == usual_rtu_request) return {};
  for (std::size_t start = 0; start + shortest_rtu <= buffer.size(); ++start) {
    if (const std::size_t size = complete_rtu_request(buffer.subspan(start))) return {start, size};
  }
  // Without timing, only its CRC shows where a request of any other shape ends.
  const std::size_t earliest = buffer.size() - std::min(buffer.size(), longest_frame);
  const bool awaited = rtu_request_size(buffer) > buffer.size();
  for (std::size_t start = earliest; !awaited && start + shortest_rtu <= buffer.size(); ++start) {
    const ByteView tail = buffer.subspan(start);
    if (rtu_request_size(tail) <= tail.size() && has_crc(tail)) return {start, tail.size()};
  }
  return {earliest, 0};
}

bool is_suspect_rtu(ByteView rest) {
  return is_other_protocol(rest) || (rest.size() >= 8 && rtu_request_size(rest) == rest.size());
}

bool is_rtu_traffic(ByteView bytes) {
  for (std::size_t size = shortest_rtu; size <= std::min(bytes.size(), longest_frame); ++size) {
    if (!has_crc(bytes.first(size))) continue;
    bytes = bytes.subspan(size);
    size = shortest_rtu - 1;
  }
  // A driver that turns the line round may leave a byte or two.
  return bytes.size() <= 2;
}

bool has_usual_tcp_shape(ByteView bytes) {
  return bytes.size() == usual_tcp_request &&
         rtu_request_size(bytes.subspan(before_unit)) == usual_rtu_request;
}

bool is_suspect_tcp(ByteView rest) { return has_usual_tcp_shape(rest) || is_other_protocol(rest); }

bool is_tcp_frame(ByteView frame) {
  return !frame.empty() && tcp_frame_size(frame) == frame.size();
}

Cut cut_tcp(ByteView buffer) {
  const std::size_t claimed = tcp_frame_size(buffer);
  if (claimed != usual_tcp_request && claimed != buffer.size()) {
    if (const std::size_t size = complete_rtu_request(buffer)) return {size, 0};
  }
  std::size_t start = 0;
  while (start + before_unit <= buffer.size() && tcp_frame_size(buffer.subspan(start)) == 0)
    ++start;
  const std::size_t size = tcp_frame_size(buffer.subspan(start));
  if (size > 0 && start + size <= buffer.size()) return {start, size};

  // Noise can look like the header of a long frame. An ordinary request at the end gives it away.
  if (size > 0 && buffer.size() > start + usual_tcp_request) {
    const ByteView tail = buffer.last(usual_tcp_request);
    const bool ordinary = is_tcp_frame(tail) && rtu_request_size(tail.subspan(before_unit)) == 8;
    if (ordinary) return {buffer.size() - tail.size(), tail.size()};
  }
  return {start, 0};
}

}  // namespace zonetwin::bus::modbus
