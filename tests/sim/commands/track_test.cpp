#include "sim/commands/run/report/track.hpp"

#include <algorithm>

#include "tests/support/catch.hpp"

using zonetwin::sim::Track;

TEST_CASE("a long track is bounded, and keeps its ends and its peaks at their times") {
  Track track;
  for (int tick = 0; tick <= 1'000'000; ++tick)
    track.add(tick, tick == 123'450 ? 900 : tick == 123'460 ? -900 : 5 + tick % 7);
  const auto [time_s, values] = track.points();
  CHECK(values.size() <= 2 * Track::most_slices + 2);
  CHECK(std::ranges::is_sorted(time_s));
  CHECK(time_s.front() == 0);
  CHECK(time_s.back() == 100'000);
  CHECK(time_s[std::ranges::max_element(values) - values.begin()] == 12'345);
  CHECK(time_s[std::ranges::min_element(values) - values.begin()] == 12'346);
}

TEST_CASE("a level stretch of a track is its two ends") {
  Track track;
  for (int tick = 0; tick < 50; ++tick) track.add(tick, 1);
  CHECK_FALSE(track.varies());
  for (int tick = 50; tick <= 100; ++tick) track.add(tick, 2);
  CHECK(track.varies());
  CHECK(track.points().time_s == std::vector<double>{0, 4.9, 5, 10});
  CHECK(track.points().values == std::vector<double>{1, 1, 2, 2});
}
