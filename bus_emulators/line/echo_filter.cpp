#include "bus_emulators/line/echo_filter.hpp"

#include <algorithm>
#include <utility>

namespace zonetwin::bus {

bool EchoFilter::doubts(ByteView request, ByteView reply) {
  // The test spoils one reply on a real line, so a line that has seemed quiet gets the benefit.
  constexpr int most_repeats = 2;
  constexpr int most_repeats_if_quiet = 250;
  if (echoes_) return false;
  const bool repeats =
      std::ranges::equal(request, reply) && std::ranges::equal(request, last_request_);
  last_request_.assign(request.begin(), request.end());
  repeats_ = repeats ? std::min(repeats_, most_repeats_if_quiet) + 1 : 0;
  return repeats_ == (was_quiet_ ? most_repeats_if_quiet : most_repeats);
}

void EchoFilter::note_sent(ByteView bytes, bool is_telling) {
  constexpr std::size_t most_expected = 4096;
  if (!echoes_ && !is_telling) {
    // The first half of a test has not come back.
    if (matched_ == 0) release();
    return;
  }
  if (expected_.size() < most_expected) append(expected_, bytes);
}

Bytes EchoFilter::filter(ByteView bytes) {
  for (; !bytes.empty() && !expected_.empty(); bytes = bytes.subspan(1)) {
    if (bytes.front() != expected_[matched_]) break;
    if (++matched_ < expected_.size()) continue;
    discovered_ = discovered_ || !echoes_;
    echoes_ = true;
    expected_.clear();
    matched_ = 0;
  }
  if (bytes.empty()) return {};
  Bytes left = release();
  append(left, bytes);
  return left;
}

Bytes EchoFilter::release() {
  was_quiet_ = was_quiet_ || !expected_.empty();
  Bytes held = std::exchange(expected_, {});
  held.resize(std::exchange(matched_, 0));
  return held;
}

bool EchoFilter::take_discovery() { return std::exchange(discovered_, false); }

}  // namespace zonetwin::bus
