// What a zone is watched for.
#include "controller_core/zone/config_builder.hpp"

namespace zonetwin::core {

void ConfigBuilder::limit_alarms() {
  WatchConfig& watch = config_.watch;
  const bool off = config_.mode == Mode::off;
  watch.delays = {tenths(S::alarm_delay_s), tenths(S::alarm_1_delay_s), tenths(S::alarm_2_delay_s)};
  if (whole(S::digital_function) == 3 && digital_input()) watch.external = alarm::external;
  watch.watched = alarm::sensor;
  if (!traits_.limit_alarms) return;
  if (!watch.limiter) watch.watched |= alarm::hi;
  if (traits_.hihi_alarm) watch.watched |= alarm::hihi;
  if (has_setpoint_) watch.watched |= alarm::lo | (off ? 0 : alarm::deviation);
  if (off && !traits_.watches_zones_that_are_off) watch.watched = 0;
  watch.lo = tenths(S::lo_alarm);
  watch.hi = tenths(S::hi_alarm);
  watch.hihi = tenths(S::setpoint_max);
  watch.deviation = tenths(S::deviation);
  watch.suppress_deviation = flag(S::suppress_deviation);
  watch.deviation_from_internal = flag(S::deviation_from_internal);
}

void ConfigBuilder::checks() {
  WatchConfig& watch = config_.watch;
  const DipSwitches& dip = around_.cabinet.dip;
  watch.limiter_delay_ticks = tenths(S::limiter_delay_s);
  watch.plausibility = {tenths(S::diagnosis_s), nearest(50 * config_.degrees_per_k)};
  const bool diagnosed =
      watch.plausibility.ticks > 0 && has_setpoint_ && config_.mode != Mode::manual;
  watch.heating_check = diagnosed && dip.sensor_supervision;
  watch.actuator_check = diagnosed && traits_.actuator_check && dip.ssr_supervision;
  using Kind = ConfigurableAlarm::Kind;
  if (config_.mode != Mode::off) {
    watch.alarms = {{{static_cast<Kind>(whole(S::alarm_1_kind)), tenths(S::alarm_1_value)},
                     {static_cast<Kind>(whole(S::alarm_2_kind)), tenths(S::alarm_2_value)}}};
  }
  watch.further_checks = watch.limiter || watch.heating_check || watch.actuator_check ||
                         watch.alarms[0].kind != Kind::off || watch.alarms[1].kind != Kind::off;
}

}  // namespace zonetwin::core
