// A zone's mode, setpoint and control law.
#include "controller_core/zone/config_builder.hpp"

namespace zonetwin::core {
namespace {

constexpr double rate_over_filter_time = 5;

}  // namespace

void ConfigBuilder::mode() {
  auto mode = static_cast<Mode>(std::clamp(whole(S::mode), 0, 4));
  if (mode == Mode::tuning) mode = Mode::automatic;
  if (whole(S::manual_config) == 2) mode = Mode::manual;
  if (mode == Mode::automatic && around_.standby.value_or(flag(S::standby))) mode = Mode::standby;
  const bool held_off =
      flag(S::digital_address) && whole(S::digital_function) == (digital_input() ? 2 : 1);
  if (!flag(S::zone_on) || held_off) mode = Mode::off;
  config_.mode = mode;
  config_.enabled = around_.enabled;
  config_.watch.limiter = traits_.limiter && !flag(S::hi_alarm);

  // A limiter's setpoint guards the machine, so standby does not move it.
  const bool standby = traits_.zero_setpoint_is_off ? mode == Mode::standby : flag(S::standby);
  config_.target = tenths(standby && !config_.watch.limiter ? S::standby_setpoint
                          : around_.second_program          ? S::second_setpoint
                                                            : S::setpoint);
  // A setpoint of 0 is how an unused zone is switched off, so the device's standby leaves it off.
  const bool unused = traits_.zero_setpoint_is_off &&
                      !flag(around_.second_program ? S::second_setpoint : S::setpoint);
  if (unused && whole(S::mode) != static_cast<int>(Mode::standby)) config_.target = 0;
  has_setpoint_ = config_.target != 0 || !traits_.zero_setpoint_is_off;
  if (mode == Mode::off || config_.input.kind == InputKind::cold_junction) return;
  if (mode == Mode::manual) {
    config_.law = Law::manual;
  } else if (has_setpoint_) {
    config_.law = config_.watch.limiter ? Law::limiter : Law::feedback;
  }
  config_.manual_pct = whole(S::manual_output);
  config_.guide_zone = whole(S::guide_zone);
  config_.break_action = whole(S::manual_config) == 1
                             ? BreakAction::hold_mean
                             : static_cast<BreakAction>(std::clamp(whole(S::break_action), 0, 4));
}

void ConfigBuilder::gains() {
  config_.band_reference =
      traits_.band_reference == BandReference::setting            ? value(S::band_reference)
      : traits_.band_reference == BandReference::highest_setpoint ? value(S::setpoint_max)
                                                                  : range_;
  config_.output.max_pct = std::clamp(whole(S::output_max), 0, 100);
  config_.output.min_pct = flag(S::cooling_allowed) ? std::clamp(whole(S::output_min), -100, 0) : 0;
  const bool cools = config_.output.min_pct < 0;
  const double filter_s =
      std::max({value(S::heat_rate_s), cools ? value(S::cool_rate_s) : 0, 1.0}) /
      rate_over_filter_time;
  const auto side = [&](S band, S reset, S rate) {
    const double band_k = std::max(value(band) / 100 * config_.band_reference, 0.0);
    return PidSide{band_k, band_k > 0 ? 100 / band_k : 0,
                   value(reset) > 0 ? period_s() / value(reset) : 0, value(rate) / filter_s};
  };
  config_.pid = {side(S::heat_band_pct, S::heat_reset_s, S::heat_rate_s),
                 side(S::cool_band_pct, S::cool_reset_s, S::cool_rate_s),
                 period_s() / (filter_s + period_s()), cools ? value(S::dead_band) : 0};
  config_.comparators = config_.pid.heat.band_k == 0 || (cools && config_.pid.cool.band_k == 0);
  config_.heat_hysteresis = tenths(S::heat_hysteresis);
  config_.cool_hysteresis = tenths(S::cool_hysteresis);

  const auto ramp = [&](S s_per_k, S k_per_min) {
    return 10 * period_s() * (value(s_per_k) > 0 ? 1 / value(s_per_k) : value(k_per_min) / 60);
  };
  config_.ramp = {ramp(S::ramp_up_s_per_k, S::ramp_up_k_per_min),
                  ramp(S::ramp_down_s_per_k, S::ramp_down_k_per_min)};
}

void ConfigBuilder::start_up() {
  config_.release_ticks = (whole(S::switch_on_order) - 1) * tenths(S::switch_on_delay_s);
  config_.heat_up_s_per_k = value(S::heat_up_s_per_k);
  // A limiter is in series with another zone's heater, and would cut that one's turn.
  config_.power_group = config_.watch.limiter ? 0 : std::clamp(whole(S::power_group), 0, 8);
  config_.soft_start = {flag(S::soft_start), whole(S::soft_start_output),
                        tenths(S::soft_start_setpoint), 60 * tenths(S::soft_start_min)};
}

ZoneConfig ConfigBuilder::build() {
  input();
  mode();
  gains();
  outputs();
  current();
  limit_alarms();
  checks();
  start_up();
  return config_;
}

ZoneConfig configure_zone(const Surroundings& around, int zone) {
  return ConfigBuilder(around, zone).build();
}

}  // namespace zonetwin::core
