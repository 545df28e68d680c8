#include "bus_emulators/line/echo_filter.hpp"

#include <algorithm>
#include <utility>

namespace zonetwin::bus {
namespace {

// A line's driver may make such bytes when it switches.
constexpr std::size_t most_strays = 2;
bool is_idle_level(std::uint8_t byte) { return byte == 0 || byte == 0xFF; }

}  // namespace

bool EchoFilter::doubts(ByteView request, ByteView reply) {
  // The test spoils one reply on a real line, so a line that has seemed quiet gets the benefit.
  constexpr int most_repeats = 2;
  constexpr int most_repeats_if_quiet = 250;
  if (echoes_ || has_images_ || request.size() <= most_strays) return false;
  const bool repeats =
      std::ranges::equal(request, reply) && std::ranges::equal(request, last_request_);
  last_request_.assign(request.begin(), request.end());
  repeats_ = repeats ? std::min(repeats_, most_repeats_if_quiet) + 1 : 0;
  return repeats_ == (was_quiet_ ? most_repeats_if_quiet : most_repeats);
}

void EchoFilter::note_sent(ByteView bytes, bool is_telling) {
  constexpr std::size_t most_expected = 64;
  const bool is_blank = has_images_ && std::ranges::count(bytes, 0) + 2 > std::ssize(bytes);
  if (!echoes_ && (!is_telling || is_blank)) {
    // The first half of a test has not come back.
    if (held_.empty()) release();
    return;
  }
  if (!bytes.empty() && expected_.size() < most_expected)
    expected_.emplace_back(bytes.begin(), bytes.end());
}

std::size_t EchoFilter::strays_at_front() const {
  const auto strays = std::ranges::find_if_not(held_, is_idle_level) - held_.begin();
  return has_images_ ? 0 : std::min<std::size_t>(strays, most_strays);
}

EchoFilter::Match EchoFilter::take_echo() {
  const Bytes& echo = expected_.front();
  Match match = Match::none;
  for (std::size_t strays = 0; strays <= strays_at_front(); ++strays) {
    const ByteView heard = ByteView(held_).subspan(strays);
    const auto sent = std::ranges::mismatch(echo, heard).in1;
    const auto length = static_cast<std::size_t>(sent - echo.begin());
    if (length == echo.size()) {
      held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(strays + length));
      expected_.pop_front();
      return Match::whole;
    }
    if (strays + length == held_.size()) match = Match::so_far;
  }
  return match;
}

Bytes EchoFilter::filter(ByteView bytes) {
  append(held_, bytes);
  while (!expected_.empty()) {
    const Match match = take_echo();
    if (match == Match::so_far) return {};
    if (match == Match::none) break;
    discovered_ = discovered_ || !echoes_;
    echoes_ = true;
    if (expected_.empty() && strays_at_front() == held_.size()) held_.clear();
  }
  return release();
}

Bytes EchoFilter::release() {
  was_quiet_ = was_quiet_ || !expected_.empty();
  expected_.clear();
  return std::exchange(held_, {});
}

bool EchoFilter::take_discovery() { return std::exchange(discovered_, false); }

}  // namespace zonetwin::bus
