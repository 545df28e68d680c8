#include "sim/server/repeat_filter.hpp"

#include <algorithm>

namespace zonetwin::sim {

bool RepeatFilter::is_repeat(const Twin& twin, int endpoint, bus::ByteView request,
                             const bus::Delivery& reply) {
  const Endpoint& spec = twin.rail().endpoints[endpoint];
  if (!spec.has_master()) return false;
  History& history = histories_[endpoint];
  if (!std::ranges::equal(request, history.request)) history = {{request.begin(), request.end()}};
  const int settled = spec.station.value()[bus::delay_cycles] + 2;
  const bool repeats = history.alike == settled && reply.parts == history.replies[0];
  history.alike = std::min(history.alike + 1, settled);
  std::swap(history.replies[0], history.replies[1]);
  history.replies[1] = reply.parts;
  return repeats;
}

}  // namespace zonetwin::sim
