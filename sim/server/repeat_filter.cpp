#include "sim/server/repeat_filter.hpp"

#include <algorithm>

namespace zonetwin::sim {

bus::Topic topic_of(const Twin& twin, int endpoint, bus::ByteView request) {
  const bus::StationSpec& station = twin.rail().endpoints[endpoint].station.value();
  if (station.protocol->topic_of == nullptr) return {bus::Topic::Kind::event};
  return station.protocol->topic_of({twin.devices(), station.devices}, request);
}

bool RepeatFilter::is_repeat(const Twin& twin, int endpoint, bus::ByteView request,
                             const bus::Delivery& reply) {
  using Kind = bus::Topic::Kind;
  const auto [kind, party, content] = topic_of(twin, endpoint, request);
  if (kind == Kind::event) {
    forget(endpoint);
    return false;
  }
  if (kind == Kind::idle) {
    const bool is_answered = !reply.parts.empty();
    const auto [before, is_first] = idle_answered_.emplace(std::pair(endpoint, party), is_answered);
    return !is_first && std::exchange(before->second, is_answered) == is_answered;
  }
  if (!std::ranges::equal(content, histories_[endpoint][party].content)) {
    if (kind == Kind::mode) forget(endpoint);
    histories_[endpoint][party] = {{content.begin(), content.end()}};
  }
  History& history = histories_[endpoint][party];
  // A frame that is out of step does not run, and so does not move the replies on.
  if (!history.requests[0].empty() && !std::ranges::equal(request, history.requests[0]))
    history.alike = 0;
  const int settled = kind == Kind::mode
                          ? 1
                          : twin.rail().endpoints[endpoint].station.value()[bus::delay_cycles] + 2;
  const bool repeats = history.alike == settled && reply.parts == history.replies[0];
  history.alike = std::min(history.alike + 1, settled);
  std::swap(history.requests[0], history.requests[1]);
  history.requests[1].assign(request.begin(), request.end());
  std::swap(history.replies[0], history.replies[1]);
  history.replies[1] = reply.parts;
  return repeats;
}

}  // namespace zonetwin::sim
