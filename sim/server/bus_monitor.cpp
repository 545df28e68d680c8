#include "sim/server/bus_monitor.hpp"

#include <fmt/core.h>

#include <spdlog/spdlog.h>
#include <algorithm>

#include "bus_emulators/station.hpp"

namespace zonetwin::sim {
namespace {

void append_some(bus::Bytes& kept, bus::ByteView more) {
  bus::append(kept, more.first(std::min(more.size(), Frame::most_bytes - kept.size())));
}

void log_frame(const Twin& twin, int endpoint, const bus::Telegram& frame) {
  const auto log = [&](char way, const std::string& text, const bus::Bytes& bytes) {
    if (text.empty()) return;
    spdlog::info("{} {} {} {}{}", format_ticks(twin.now()), twin.rail().endpoints[endpoint].name,
                 way, text, bytes.empty() ? "" : "  [" + format_hex(bytes) + "]");
  };
  log('>', frame.words.request, frame.request);
  log('<', frame.words.reply, frame.reply);
}

}  // namespace

void Frame::fill(bus::ByteView sent, const bus::Delivery& delivery) {
  own_words.reset();
  request.clear();
  append_some(request, sent);
  reply.clear();
  for (const bus::Bytes& part : delivery.parts) append_some(reply, part);
  parts = static_cast<int>(delivery.parts.size());
  delay_ms = delivery.delay_ms;
  hung_up = delivery.hang_up;
}

bus::Decoded Frame::in_words(const Twin& twin) const {
  if (own_words) return *own_words;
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

void BusMonitor::on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                             const bus::Delivery& reply) {
  if (repeats_.is_repeat(twin, endpoint, request, reply)) return;
  const bool is_beside_images = twin.rail().endpoints[endpoint].has_master() &&
                                topic_of(twin, endpoint, request).kind != bus::Topic::Kind::images;
  add(twin, endpoint, rings_[2 * endpoint + (is_beside_images ? 1 : 0)]).fill(request, reply);
}

void BusMonitor::on_telegram(const Twin& twin, int endpoint, const bus::Telegram& telegram) {
  Frame& frame = add(twin, endpoint, rings_[2 * endpoint + 1]);
  frame.fill(telegram.request, {{telegram.reply}});
  frame.own_words = telegram.words;
}

Frame& BusMonitor::add(const Twin& twin, int endpoint, Ring& ring) {
  if (ring.next == ring.frames.size()) ring.frames.emplace_back();
  Frame& frame = ring.frames[ring.next];
  ring.next = (ring.next + 1) % ring_length;
  frame.number = ++last_number_;
  frame.tick = twin.now();
  frame.endpoint = endpoint;
  return frame;
}

std::vector<const Frame*> BusMonitor::frames(std::int64_t after,
                                             std::optional<int> endpoint) const {
  std::vector<const Frame*> found;
  for (const Ring& ring : rings_) {
    for (const Frame& frame : ring.frames) {
      if (frame.number > after && frame.endpoint == endpoint.value_or(frame.endpoint))
        found.push_back(&frame);
    }
  }
  std::ranges::sort(found, {}, &Frame::number);
  found.erase(found.begin(),
              found.end() - std::min(std::ssize(found), std::ptrdiff_t{ring_length}));
  return found;
}

void FrameLog::on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                           const bus::Delivery& reply) {
  if (repeats_.is_repeat(twin, endpoint, request, reply)) return;
  Frame frame{.endpoint = endpoint};
  frame.fill(request, reply);
  log_frame(twin, endpoint, {frame.request, frame.reply, frame.in_words(twin)});
}

void FrameLog::on_telegram(const Twin& twin, int endpoint, const bus::Telegram& telegram) {
  log_frame(twin, endpoint, telegram);
}

}  // namespace zonetwin::sim
