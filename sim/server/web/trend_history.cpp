#include "sim/server/web/trend_history.hpp"

#include <algorithm>

namespace zonetwin::sim {
namespace {

using Sample = TrendHistory::Sample;

constexpr int fold = 5;
// Sample n of a level is the mean of the seconds after (n - 1) * period, up to n * period.
constexpr std::array<int, 6> periods_s{1, 5, 25, 125, 625, 3125};
constexpr int levels = periods_s.size();
constexpr std::int16_t gap = TrendHistory::gap;
constexpr Sample nothing{gap, gap, gap, gap};

// A large rail gets shorter rings.
std::int64_t ring_length(const Twin& twin) {
  constexpr int longest = 720;
  constexpr int most_zones_at_full_length = 480;
  int zones = 0;
  for (const core::Controller& device : twin.devices()) zones += device.zone_count();
  return std::clamp(longest * most_zones_at_full_length / zones, longest / 4, longest);
}

std::int64_t next_second(Ticks now) { return (now + ticks_per_second - 1) / ticks_per_second; }

std::int16_t in_tenths(double value) {
  return static_cast<std::int16_t>(core::nearest(std::clamp(10 * value, -32767.0, 32767.0)));
}

Sample take(const Twin& twin, int device, ZoneProbe& probe, int zone) {
  const core::Controller& controller = twin.devices()[device];
  Sample sample = nothing;
  if (zone >= controller.zone_count()) return sample;
  if (const auto measured_c = probe.measured_c(twin, zone)) sample[1] = in_tenths(*measured_c);
  if (const int load = probe.load(twin, zone); load != ZoneProbe::no_load)
    sample[2] = in_tenths(twin.plant().temperature_c(load));
  if (!controller.powered()) return sample;
  sample[0] = in_tenths(probe.setpoint_c(twin, zone));
  sample[3] = static_cast<std::int16_t>(10 * controller.zone(zone).output_pct());
  return sample;
}

}  // namespace

TrendHistory::TrendHistory(const Twin& twin)
    : length_(ring_length(twin)), first_s_(next_second(twin.now())) {
  for (int device = 0; device < static_cast<int>(twin.devices().size()); ++device)
    rings_.push_back({ZoneProbe(twin, device)});
  on_tick(twin);
}

void TrendHistory::on_tick(const Twin& twin) {
  if (twin.now() % ticks_per_second == 0) record(twin);
}

void TrendHistory::on_state_restored(const Twin& twin, bool /*from_start*/) {
  first_s_ = next_second(twin.now());
  on_tick(twin);
}

std::span<Sample> TrendHistory::row(DeviceRings& rings, int level, std::int64_t number) const {
  return std::span(rings.samples)
      .subspan((level * length_ + number % length_) * rings.zones, rings.zones);
}

void TrendHistory::widen(DeviceRings& rings, int zones) const {
  std::vector<Sample> wider(levels * length_ * zones, nothing);
  for (std::int64_t place = 0; place < levels * length_; ++place) {
    std::copy_n(rings.samples.begin() + place * rings.zones, rings.zones,
                wider.begin() + place * zones);
  }
  rings.samples = std::move(wider);
  rings.zones = zones;
}

void TrendHistory::record(const Twin& twin) {
  const std::int64_t now_s = twin.now() / ticks_per_second;
  for (int device = 0; device < static_cast<int>(rings_.size()); ++device) {
    DeviceRings& rings = rings_[device];
    const int zones = twin.devices()[device].zone_count();
    if (zones > rings.zones) widen(rings, zones);
    const std::span<Sample> samples = row(rings, 0, now_s);
    for (int zone = 0; zone < rings.zones; ++zone)
      samples[zone] = take(twin, device, rings.probe, zone);
    for (int level = 1; level < levels && now_s > 0 && now_s % periods_s[level] == 0; ++level)
      condense(rings, level, now_s / periods_s[level]);
  }
}

// A mean that would have a gap in it is a gap, so that a short sensor break shows in a long span.
void TrendHistory::condense(DeviceRings& rings, int level, std::int64_t number) const {
  std::array<const Sample*, fold> parts{};
  for (int i = 0; i < fold; ++i) parts[i] = row(rings, level - 1, number * fold - i).data();
  const std::span<Sample> means = row(rings, level, number);
  for (int zone = 0; zone < rings.zones; ++zone) {
    for (std::size_t quantity = 0; quantity < quantities.size(); ++quantity) {
      int sum = 0;
      std::int16_t lowest = INT16_MAX;
      for (const Sample* part : parts) {
        sum += part[zone][quantity];
        lowest = std::min(lowest, part[zone][quantity]);
      }
      const int mean = (sum + (sum < 0 ? -fold : fold) / 2) / fold;
      means[zone][quantity] = lowest == gap ? gap : static_cast<std::int16_t>(mean);
    }
  }
}

TrendHistory::Curves TrendHistory::curves(const Twin& twin, int device, std::span<const int> zones,
                                          Ticks span) {
  DeviceRings& rings = rings_[device];
  const std::int64_t now_s = twin.now() / ticks_per_second;
  const std::int64_t from_s = std::max(first_s_, next_second(twin.now() - span));
  int level = 0;
  while (level + 1 < levels && now_s - from_s > length_ * periods_s[level]) ++level;
  const int period_s = periods_s[level];

  Curves curves{period_s, {}, std::vector<std::vector<Sample>>(zones.size())};
  const std::int64_t last = now_s / period_s;
  // The first whose seconds are all from `from_s` on.
  const std::int64_t first = (from_s + 2 * period_s - 2) / period_s;
  for (std::int64_t number = std::max(first, last - length_ + 1); number <= last; ++number) {
    const std::int64_t middle_s = number * period_s - period_s / 2;
    if (middle_s * ticks_per_second == twin.now()) break;
    curves.time_s.push_back(static_cast<double>(middle_s));
    const std::span<const Sample> samples = row(rings, level, number);
    for (std::size_t i = 0; i < zones.size(); ++i)
      curves.zones[i].push_back(zones[i] < rings.zones ? samples[zones[i]] : nothing);
  }
  curves.time_s.push_back(to_seconds(twin.now()));
  for (std::size_t i = 0; i < zones.size(); ++i)
    curves.zones[i].push_back(take(twin, device, rings.probe, zones[i]));
  return curves;
}

}  // namespace zonetwin::sim
