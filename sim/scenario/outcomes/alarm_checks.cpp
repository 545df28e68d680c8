// The checks of readings and alarms.
#include <fmt/core.h>

#include <algorithm>

#include "sim/scenario/outcomes/checks.hpp"
#include "sim/twin/values/alarm_names.hpp"

namespace zonetwin::sim {
namespace {

namespace alarm = core::alarm;

std::string path_of(core::Alarms alarms) {
  for (const auto& [name, bits] : alarm_names) {
    if ((bits & alarms) != 0) return std::string(name);
  }
  return "status";
}

// How far a true reading can be from the sensor's tip.
double reading_error_k(const ZoneSetup& zone) {
  return 5 + 6 * zone.noise_k + 2 * zone.figures.rise_k_per_s * zone.refresh_s;
}

// Whether a sound heater could miss the 5 K that the plausibility check asks for.
bool is_too_weak(const ZoneSetup& zone, const Observation& seen) {
  const double net_w = 0.85 * seen.full_w / zone.turns - seen.outflow_w;
  const double rise_k =
      5 + 8 * zone.noise_k +
      (seen.outflow_w + seen.cooling_w) * zone.response_s() / zone.figures.capacity_j_per_k;
  return net_w <= 0 || 2 * (zone.response_s() + rise_k * zone.figures.capacity_j_per_k / net_w) >
                           zone.diagnosis_s.value_or(0);
}

// Sets a countdown while `cause` lasts, and gives whether it is still running.
bool lingers(int& left_s, bool cause, double duration_s) {
  left_s = cause ? static_cast<int>(duration_s) + 3 : std::max(left_s - 1, 0);
  return left_s > 0;
}

}  // namespace

Verdict FalseAlarmCheck::step(const ZoneSetup& zone, const Observation& seen) {
  const core::Alarms raised = seen.alarms & ~std::exchange(alarms_, seen.alarms);
  const bool misread = seen.since_sensor_fault_s > 0 && seen.reading_c &&
                       seen.tip_c > *seen.reading_c + reading_error_k(zone);
  misread_s_ = misread ? misread_s_ + 1 : 0;
  if (misread_s_ > 3) {
    return Violation{"a reading is true, or else a sensor alarm", "actual_c",
                     fmt::format("{:.1f}", seen.tip_c),
                     fmt::format("{:.1f}", seen.reading_c.value_or(0))};
  }

  // What a fault has left behind is gone once the zone has heated and been measured again.
  const double settle_s = zone.alarm_delay_s + 3 * zone.round_s() + 3 * zone.response_s() + 60;
  if (seen.since_fault_s() == 0) has_heated_ = false;
  const bool healthy = std::exchange(
      has_heated_, has_heated_ || (seen.since_fault_s() > settle_s && seen.controls &&
                                   seen.lowest_pct > 0 && seen.delivered_pct > 0 &&
                                   (seen.alarms & (zone.current_alarms | alarm::sensor)) == 0));
  core::Alarms wrong = zone.current_alarms | alarm::sensor;
  if (lingers(overflow_s_, seen.tip_c > zone.range_top_c - reading_error_k(zone),
              zone.alarm_delay_s))
    wrong &= ~alarm::sensor_break;
  if (lingers(weak_s_, zone.diagnosis_s && is_too_weak(zone, seen),
              zone.alarm_delay_s + zone.diagnosis_s.value_or(0)))
    wrong &= ~alarm::sensor_short;
  // A shared transformer cannot clear a zone that it may not switch on.
  if (lingers(uncontrolled_s_, !seen.controls, settle_s) && seen.since_sharer_fault_s < settle_s)
    wrong &= ~zone.current_alarms;
  if ((raised & ~wrong & alarm::sensor_short) != 0) has_heated_ = false;
  if (!healthy || (raised & wrong) == 0) return std::nullopt;
  return Violation{"a healthy zone has no sensor, current or SSR alarm", path_of(raised & wrong),
                   "false", "true"};
}

Verdict MissedAlarmCheck::step(const ZoneSetup& zone, const Observation& seen) {
  const bool has_hi = (seen.alarms & alarm::hi) != 0;
  if (std::exchange(had_hi_, has_hi) && !has_hi && seen.since_change_s > 2 &&
      seen.since_sensor_fault_s > 2 && zone.hi_c && seen.tip_c > *zone.hi_c + reading_error_k(zone))
    return Violation{"an alarm lasts as long as its cause", "alarm/hi", "true", "false"};
  const Verdict ssr = check_ssr(zone, seen);
  return ssr ? ssr : check_diagnosis(zone, seen);
}

Verdict MissedAlarmCheck::check_ssr(const ZoneSetup& zone, const Observation& seen) {
  // With the output on all the time, the short makes no difference. On a shared transformer, it
  // looks like an open heater, whether another that is not known yet or its own that was.
  if (seen.only_fault != "ssr_shorted")
    ambiguous_ = !zone.sharers.empty() && (seen.alarms & alarm::current) != 0;
  ambiguous_ = ambiguous_ || seen.has_hidden_sharer_fault ||
               (seen.since_start_s == 0 && seen.since_sharer_fault_s == 0);
  const bool shows = seen.only_fault == "ssr_shorted" && zone.ssr_alarm != 0 &&
                     (seen.highest_pct < 100 || !zone.sharers.empty()) &&
                     (zone.ssr_alarm == alarm::ssr || seen.mode != core::Mode::off);
  const bool steady =
      !ambiguous_ && seen.since_change_s > 0 && seen.since_sharer_change_s > 2 * zone.round_s();
  shorted_s_ = shows && steady && (seen.alarms & zone.ssr_alarm) == 0 ? shorted_s_ + 1 : 0;
  const double allowed_s = zone.alarm_delay_s + zone.response_s() + 3 * zone.round_s() + 5;
  if (shorted_s_ <= allowed_s) return std::nullopt;
  return Violation{"a shorted SSR is reported", path_of(zone.ssr_alarm),
                   fmt::format("true within {:.0f} s", allowed_s), "false"};
}

Verdict MissedAlarmCheck::check_diagnosis(const ZoneSetup& zone, const Observation& seen) {
  const double reading_c = seen.reading_c.value_or(seen.setpoint_c);
  const bool flat_out = seen.controls && zone.max_pct == 100 && seen.lowest_pct >= 85 &&
                        !zone.heat_up_is_planned && seen.since_change_s > 0 &&
                        reading_c < seen.internal_setpoint_c - 2 * zone.band_k - 30;
  const bool stalls = flat_out && stalled_s_ > 0 && reading_c < stalled_at_c_ + 1;
  if (!stalls) stalled_at_c_ = reading_c;
  stalled_s_ = stalls ? stalled_s_ + 1 : static_cast<int>(flat_out);
  const double allowed_s = 2 * zone.diagnosis_s.value_or(1e9) + zone.alarm_delay_s + 5;
  if (stalled_s_ <= allowed_s || zone.noise_k > 0.2 || seen.only_fault == "sensor_noise")
    return std::nullopt;
  return Violation{"the plausibility check stops a zone that does not warm", "alarm/sensor_short",
                   fmt::format("true within {:.0f} s", allowed_s), "false"};
}

}  // namespace zonetwin::sim
