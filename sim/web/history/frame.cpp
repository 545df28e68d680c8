#include "sim/web/history/frame.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bus_emulators/decode.hpp"

namespace zonetwin::sim {
namespace {

void append_some(bus::Bytes& kept, bus::ByteView more) {
  bus::append(kept, more.first(std::min(more.size(), Frame::most_bytes - kept.size())));
}

}  // namespace

void Frame::fill(bus::ByteView sent, const bus::Delivery& delivery) {
  request.clear();
  append_some(request, sent);
  reply.clear();
  for (const bus::Bytes& part : delivery.parts) append_some(reply, part);
  parts = static_cast<int>(delivery.parts.size());
  delay_ms = delivery.delay_ms;
  hung_up = delivery.hang_up;
}

bus::Decoded Frame::in_words(const Twin& twin) const {
  const bus::ByteView whole(reply);
  const bus::ByteView half = whole.first(whole.size() / 2);
  const bool twice = parts > 1 && std::ranges::equal(half, whole.subspan(half.size()));
  bus::Decoded words = bus::decode(*twin.rail().endpoints[endpoint].station, twin.devices(),
                                   request, twice ? half : whole);
  if (reply.empty()) {
    words.reply = hung_up ? "no reply; disconnected" : "no reply";
    return words;
  }
  if (twice) words.reply += " (twice)";
  if (parts > (twice ? 2 : 1)) words.reply += fmt::format(" (in {} parts)", parts);
  if (delay_ms > 0) words.reply += fmt::format(" ({} ms late)", delay_ms);
  return words;
}

}  // namespace zonetwin::sim
