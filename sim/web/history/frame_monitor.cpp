#include "sim/web/history/frame_monitor.hpp"

#include <algorithm>

namespace zonetwin::sim {

void FrameMonitor::on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                               const bus::Delivery& reply) {
  Ring& ring = rings_[endpoint];
  if (ring.next == ring.frames.size()) ring.frames.emplace_back();
  Frame& frame = ring.frames[ring.next];
  ring.next = (ring.next + 1) % ring_length;
  frame.number = ++last_number_;
  frame.tick = twin.now();
  frame.endpoint = endpoint;
  frame.fill(request, reply);
}

std::vector<const Frame*> FrameMonitor::frames(std::int64_t after,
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

}  // namespace zonetwin::sim
