// The checks of temperature and power.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/scenario/outcomes/checks.hpp"

namespace zonetwin::sim {
namespace {

// A measuring sequence takes the output over for 200 ms in every 4 s. The supply's does so
// too, and a leak doubles both.
double sequence_pct(const ZoneSetup& zone) { return zone.is_interrupted ? 10 : 0; }

// Long enough for the pulses' place in it not to count.
int window_s(const ZoneSetup& zone, int least_s) {
  return least_s + static_cast<int>(10 * (zone.cycle_s + (zone.turns > 1 ? 5 : 0)) * zone.turns);
}

}  // namespace

Verdict RunawayCheck::step(const ZoneSetup& zone, const Observation& seen) {
  // A falling ramp may hold a load where it was, but not heat it to an earlier setpoint.
  const double hottest_c = std::max(seen.temperature_c, seen.tip_c);
  const bool moved = std::exchange(setpoint_c_, seen.setpoint_c) != seen.setpoint_c ||
                     seen.highest_setpoint_c > seen.setpoint_c;
  ceiling_c_ = std::max(ceiling_c_, seen.highest_setpoint_c);
  if ((moved || !seen.controls) && seen.reading_c && seen.since_sensor_fault_s > 2)
    ceiling_c_ = std::min(ceiling_c_, hottest_c + 5);
  if (!std::exchange(was_tuning_, seen.tuning) && seen.tuning)
    ceiling_c_ = std::max(ceiling_c_, hottest_c);
  ceiling_c_ = std::max(ceiling_c_, seen.setpoint_c);

  // The integral part can reach a band beyond the setpoint, and the derivative further.
  const double fall_k_per_s = (seen.outflow_w + seen.cooling_w) / zone.figures.capacity_j_per_k;
  const double bound_c =
      ceiling_c_ + 20 + zone.band_k + zone.rate_s * std::max(fall_k_per_s, 0.0) + 30 * zone.noise_k;
  const bool explained =
      seen.mode == core::Mode::manual || !seen.reading_c || seen.since_fault_s() == 0;
  hot_s_ = !explained && std::min(seen.temperature_c, seen.tip_c) > bound_c ? hot_s_ + 1 : 0;
  const double pulses_pct = zone.is_interrupted ? 5 : 0;
  const double fed_k = (seen.delivered_pct - pulses_pct) / 100 * zone.figures.rise_k_per_s;
  excess_k_ = hot_s_ > zone.response_s() + zone.rate_s + 2 ? std::max(excess_k_ + fed_k, 0.0) : 0;
  if (excess_k_ < 10 + zone.figures.rise_k_per_s) return std::nullopt;
  return Violation{"no load is heated far above its setpoints", "/temperature_c",
                   fmt::format("no heating above {:.0f}", bound_c),
                   fmt::format("{:.1f}", seen.temperature_c)};
}

Verdict SagCheck::step(const ZoneSetup& zone, const Observation& seen) {
  const double needed = std::max(seen.outflow_w, 0.0) / seen.full_w;
  const double available =
      (std::min(zone.max_pct, zone.soft_start_pct) - sequence_pct(zone)) / 100 / zone.turns;
  const bool could_hold = seen.since_fault_s() > 3 * zone.response_s() && needed < 0.7 * available;
  if (!seen.controls || seen.tuning || !could_hold) {
    floor_c_.reset();
    return std::nullopt;
  }
  const double floor_c =
      std::min({std::max(floor_c_.value_or(seen.temperature_c), seen.temperature_c),
                seen.setpoint_c, seen.internal_setpoint_c});
  floor_c_ = floor_c;
  // A loop with an empty integral part droops, and one that answers late has fallen meanwhile.
  const double fall_k_per_s = (seen.outflow_w + seen.cooling_w) / zone.figures.capacity_j_per_k;
  // After long cooling, the integral part is worth up to a band.
  const double wound_k = zone.cools ? std::max(zone.band_k, zone.cool_band_k) : 0;
  const double allowed_k = 10 + 10 * zone.noise_k + zone.swing_k + wound_k +
                           zone.band_k * 1.5 * needed * zone.turns +
                           2 * std::max(fall_k_per_s, 0.0) * zone.response_s();
  allowed_k_ = seen.temperature_c < floor_c ? std::max(allowed_k_, allowed_k) : allowed_k;
  const double bound_c = floor_c - allowed_k_;
  if (seen.temperature_c >= bound_c) return std::nullopt;
  return Violation{"a zone in control holds its load", "/temperature_c",
                   fmt::format("at least {:.0f}", bound_c),
                   fmt::format("{:.1f}", seen.temperature_c)};
}

Verdict PowerCheck::step(const ZoneSetup& zone, const Observation& seen) {
  if (seen.since_change_s == 0 || seen.since_heater_fault_s == 0) {
    *this = {};
    return std::nullopt;
  }
  delivered_ += seen.delivered_pct;
  reported_ += seen.reported_pct;
  // A zone that waits for its turn reports 0, but so may a noisy one in its turn.
  const bool may_be_noisy = zone.noise_k > 0 || seen.since_sensor_fault_s == 0;
  if (zone.turns == 1 || may_be_noisy || seen.lowest_pct > 0)
    lowest_pct_ = std::min(lowest_pct_, seen.lowest_pct);
  highest_pct_ = std::max(highest_pct_, seen.highest_pct);
  if (++seconds_ < window_s(zone, 60)) return std::nullopt;

  const PowerCheck window = std::exchange(*this, {});
  const double delivered_pct = window.delivered_ / window.seconds_;
  const double reported_pct = window.reported_ / window.seconds_;
  const double slack_pct = 2 + 100 * zone.cycle_s / window.seconds_ + 2 * sequence_pct(zone);
  const std::string actual = fmt::format("{:.1f} % over {} s", delivered_pct, window.seconds_);
  if (delivered_pct > zone.max_pct + slack_pct) {
    return Violation{"the power stays within the output limit", "/power_w",
                     fmt::format("at most {} %", zone.max_pct), actual};
  }
  // A pulse ends with the output of that moment, so an unsteady one leaves that much open.
  const int spread_pct = std::max(window.highest_pct_ - window.lowest_pct_, 0);
  if (std::abs(delivered_pct - reported_pct) <= slack_pct + spread_pct) return std::nullopt;
  return Violation{"the power is the reported output", "/power_w",
                   fmt::format("{:.1f} %", reported_pct), actual};
}

Verdict SubstituteCheck::step(const ZoneSetup& zone, const Observation& seen) {
  constexpr int settled_s = 600;
  const bool has_broken = !seen.reading_c && seen.only_fault == "sensor_break";
  if (std::exchange(controlled_, seen.controls) && has_broken) {
    broken_s_ = 0;
    // A heavy load can stay near its setpoint for that long on far more or less than it loses.
    const bool settled = std::min(steady_s_, seen.since_start_s) > settled_s &&
                         std::abs(had_pct_ - mean_pct_) < 5 + 0.2 * mean_pct_;
    held_pct_ = settled ? std::optional(mean_pct_) : std::nullopt;
    seconds_ = 0;
  }
  const bool steady = seen.controls && !seen.tuning && seen.since_fault_s() > 0 &&
                      std::abs(seen.tip_c - seen.setpoint_c) < 2;
  steady_s_ = steady ? steady_s_ + 1 : has_broken && !broken_s_ ? steady_s_ : 0;
  had_pct_ += (seen.delivered_pct - had_pct_) / 120;
  // What holds the load is what it loses.
  if (steady) mean_pct_ = 100 * seen.outflow_w / seen.full_w;

  // The device's own writes come within the first seconds.
  if (broken_s_) ++*broken_s_;
  const int after_s = broken_s_.value_or(0);
  if (!has_broken || !seen.is_released || (after_s > 3 && seen.since_change_s == 0) ||
      seen.since_own_write_s == 0)
    broken_s_.reset();
  return after_s > 3 && broken_s_ ? compare(zone, seen) : std::nullopt;
}

Verdict SubstituteCheck::compare(const ZoneSetup& zone, const Observation& seen) {
  const bool holds = zone.holds_mean && held_pct_;
  if (seconds_ == 0) delivered_ = wanted_ = 0;
  seconds_ = holds || (zone.guide_load && seen.since_guide_fault_s > 0) ? seconds_ + 1 : 0;
  delivered_ += seen.delivered_pct;
  wanted_ += holds ? held_pct_.value_or(0) : seen.guide_pct;
  if (seconds_ < window_s(zone, 300)) return std::nullopt;

  const int seconds = std::exchange(seconds_, 0);
  const double delivered_pct = delivered_ / seconds;
  const double wanted_pct = std::max(wanted_ / seconds, 0.0);
  const double slack_pct = 8 + 0.3 * wanted_pct + sequence_pct(zone);
  const double possible_pct = std::min(wanted_pct, 1.0 * zone.max_pct / zone.turns);
  // Noise leaves pulses shorter than the mean of the output.
  const bool noisy = zone.noise_k * 600 > zone.band_k * 10;
  if (noisy || (delivered_pct < wanted_pct + slack_pct && delivered_pct > possible_pct - slack_pct))
    return std::nullopt;
  return Violation{
      holds ? "a held output is what the zone had" : "a follower gets its guide's power",
      "/power_w", fmt::format("{:.1f} %", wanted_pct),
      fmt::format("{:.1f} % over {} s", delivered_pct, seconds)};
}

}  // namespace zonetwin::sim
