#include "controller_core/zone/configure_zone.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::core {
namespace {

constexpr double uncalibrated_gain = 1.03;
constexpr double shorted_pt100_ohm = 15;
constexpr double linear_underrange = -0.05;

// Each part may read what those before it in `build` have worked out.
class ConfigBuilder {
 public:
  ConfigBuilder(const ConfigSources& sources, int zone)
      : sources_(sources), traits_(sources.parameters.profile().traits), zone_(zone) {}

  ZoneConfig build();

 private:
  using S = Setting;

  double value(S setting) const { return sources_.parameters.value(zone_, setting); }
  int whole(S setting) const { return sources_.parameters.whole(zone_, setting); }
  // Tenths of a second are ticks, so this also gives times.
  int tenths(S setting) const { return sources_.parameters.tenths(zone_, setting); }
  bool flag(S setting) const { return sources_.parameters.flag(zone_, setting); }
  double period_s() const { return 1.0 * traits_.refresh_ticks / ticks_per_second; }

  const ModuleHealth* health(Space space, S address) const;
  int terminal(Space space, S address) const;
  double calibration(Space space, S address) const;
  bool digital_input() const;
  double voltage_ratio() const;

  void input();
  void outputs();
  void current();
  void mode();
  void gains();
  void tuning();
  void start_up();
  void limit_alarms();
  void checks();

  const ConfigSources& sources_;
  const Traits& traits_;
  int zone_;
  ZoneConfig config_;
  double range_ = 0;
  bool has_setpoint_ = false;
};

const ModuleHealth* ConfigBuilder::health(Space space, S address) const {
  const int place = sources_.modules.owner(space, whole(address));
  return place == ModuleMap::absent ? nullptr : &sources_.cabinet.modules[place];
}

// A terminal that can be used: its module answers, and no short circuit has shut it down.
int ConfigBuilder::terminal(Space space, S address) const {
  const ModuleHealth* module = health(space, address);
  if (module == nullptr || module->missing) return no_terminal;
  const bool shorted =
      space == Space::output && (module->shorted_outputs >> (whole(address) % 100 - 1) & 1U) != 0;
  return shorted ? no_terminal : sources_.modules.index(space, whole(address));
}

double ConfigBuilder::calibration(Space space, S address) const {
  const ModuleHealth* module = health(space, address);
  return module != nullptr && module->uncalibrated ? uncalibrated_gain : 1;
}

bool ConfigBuilder::digital_input() const {
  const int index = terminal(Space::digital, S::digital_address) - 1;
  return index >= 0 && (sources_.cabinet.digital[index / 32] >> (index % 32) & 1U) != 0;
}

void ConfigBuilder::input() {
  const SensorType type = sensor_type_of(sources_.parameters, sources_.modules, zone_);
  const bool fahrenheit = flag(S::fahrenheit) || sources_.cabinet.dip.fahrenheit;
  const bool linear = type.is_linear();
  InputConfig& input = config_.input;
  input.degrees_per_k = fahrenheit && !linear ? 1.8 : 1;
  input.kind = type.kind;
  input.curve = linearisation_of(type.kind);
  input.live_zero = type.live_zero;
  input.terminal = terminal(Space::analog, S::input_address);
  input.signal_gain = calibration(Space::analog, S::input_address);
  input.terminals_c = sources_.cabinet.terminals_c;
  input.top_c = type.top_c + 0.5;
  if (linear) {
    const double low = traits_.offset_is_span_low ? value(S::offset) : value(S::span_low);
    input.quantity = type.kind == InputKind::volt ? Quantity::volt : Quantity::milliamp;
    input.tenths_per_unit = 10 * (value(S::span_high) - low);
    input.tenths_at_zero = 10 * (value(S::span_low) + value(S::offset));
    input.lowest_signal = traits_.enforces_sensor_range ? linear_underrange : never_below;
    range_ = std::abs(value(S::span_high) - low);
    return;
  }
  const bool pt100 = type.kind == InputKind::pt100;
  input.quantity = pt100 ? Quantity::ohm : Quantity::millivolt;
  input.lowest_signal = pt100 ? shorted_pt100_ohm : never_below;
  if (input.curve != nullptr && !pt100)
    input.cold_junction_mv = input.curve->signal(input.terminals_c);
  if (input.curve != nullptr && traits_.enforces_sensor_range)
    input.lowest_signal = input.curve->signal(sensor_bottom_c - 0.5) - input.cold_junction_mv;
  input.tenths_per_unit = 10 * input.degrees_per_k;
  input.tenths_at_zero = 10 * (value(S::offset) + (fahrenheit ? 32 : 0));
  input.top_c = std::min(input.top_c,
                         (top_of_wire_range - 0.5 - input.tenths_at_zero) / input.tenths_per_unit);
  range_ = type.top_c * input.degrees_per_k;
}

// The nominal voltage over the measured one.
double ConfigBuilder::voltage_ratio() const {
  return value(S::nominal_v) > 0 && sources_.mains_v > 0 ? value(S::nominal_v) / sources_.mains_v
                                                         : 1;
}

void ConfigBuilder::outputs() {
  OutputConfig& output = config_.output;
  const auto slots = [&](S seconds) {
    return nearest(value(seconds) * ticks_per_second * slots_per_tick);
  };
  output.heat_terminal = terminal(Space::output, S::heat_address);
  if (sources_.parameters.capacity() >= traits_.least_zones_for_cooling) {
    output.cool_terminal = terminal(Space::output, S::cool_address);
  }
  output.heat_cycle_slots = slots(S::heat_cycle_s);
  output.steam_slots = slots(S::steam_pulse_s);
  output.cool_cycle_slots = slots(S::cool_cycle_s) / (output.steam_slots > 0 ? 10 : 1);
  output.cooling_steps = std::clamp(whole(S::cooling_steps), 1, 100);
  if (config_.pid.heat.band_k > 0 && !config_.watch.limiter) {
    output.voltage_gain = voltage_ratio() * voltage_ratio();
    output.voltage_share = 1 / output.voltage_gain;
  }
  if (whole(S::function_kind) == 1)
    config_.function_terminal = terminal(Space::output, S::function_address);
}

void ConfigBuilder::current() {
  CurrentConfig& current = config_.current;
  current.terminal = terminal(Space::current, S::current_address);
  current.watched = current.terminal != no_terminal && whole(S::current_tolerance_pct) < 100;
  current.tenths_per_a = 10 * calibration(Space::current, S::current_address) * voltage_ratio() /
                         std::max(whole(S::windings), 1);
  current.rated = tenths(S::rated_a);
  current.tolerance = current.rated * whole(S::current_tolerance_pct) / 100;
  current.leakage = tenths(S::leakage_a);
  current.interval_ticks = tenths(S::current_interval_s);
  current.shared = current.terminal == supply_transformer;
  const int address = whole(S::current_address);
  for (int other = sources_.parameters.whole(0, S::zone_count) - 1;
       other >= 0 && current.terminal != no_terminal && !current.shared; --other) {
    current.shared =
        other != zone_ && sources_.parameters.value(other, S::current_address) == address;
  }
  config_.output.interrupted = current.shared;
}

void ConfigBuilder::mode() {
  auto mode = static_cast<Mode>(std::clamp(whole(S::mode), 0, 4));
  if (mode == Mode::tuning) mode = Mode::automatic;
  if (whole(S::manual_config) == 2) mode = Mode::manual;
  if (mode == Mode::automatic && sources_.standby.value_or(flag(S::standby))) mode = Mode::standby;
  const bool held_off =
      flag(S::digital_address) && whole(S::digital_function) == (digital_input() ? 2 : 1);
  if (!flag(S::zone_on) || held_off) mode = Mode::off;
  config_.mode = mode;
  config_.enabled = sources_.enabled;
  config_.watch.limiter = traits_.limiter && !flag(S::hi_alarm);

  // A limiter's setpoint guards the machine, so standby does not move it.
  const bool standby = traits_.zero_setpoint_is_off ? mode == Mode::standby : flag(S::standby);
  config_.target = tenths(standby && !config_.watch.limiter ? S::standby_setpoint
                          : sources_.second_program         ? S::second_setpoint
                                                            : S::setpoint);
  // A setpoint of 0 is how an unused zone is switched off, so the device's standby leaves it off.
  const bool unused = traits_.zero_setpoint_is_off &&
                      !flag(sources_.second_program ? S::second_setpoint : S::setpoint);
  const bool by_own_mode = whole(S::mode) == static_cast<int>(Mode::standby);
  const bool stops = traits_.zero_setpoint_ends_every_mode;
  if (unused && (stops || !(by_own_mode || traits_.standby_heats_setpoint_0))) config_.target = 0;
  has_setpoint_ = config_.target != 0 || !traits_.zero_setpoint_is_off;
  if (mode == Mode::off || config_.input.kind == InputKind::cold_junction) return;
  if (mode == Mode::manual) {
    if (!unused || (traits_.manual_heats_setpoint_0 && !stops)) config_.duty = Duty::manual;
  } else if (has_setpoint_) {
    config_.duty = config_.watch.limiter ? Duty::limiter : Duty::feedback;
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

void ConfigBuilder::limit_alarms() {
  WatchConfig& watch = config_.watch;
  LimitConfig& limits = watch.limits;
  const bool off = config_.mode == Mode::off;
  watch.delays = {tenths(S::alarm_delay_s), tenths(S::alarm_1_delay_s), tenths(S::alarm_2_delay_s)};
  if (whole(S::digital_function) == 3 && digital_input()) limits.external = alarm::external;
  const bool blind = off && !traits_.watches_zones_that_are_off;
  const Alarms when_blind = !traits_.off_zone_reports_sensor_break ? 0
                            : traits_.limit_alarms                 ? alarm::sensor_break
                                                                   : alarm::sensor;
  limits.watched = blind ? when_blind : alarm::sensor;
  if (!traits_.limit_alarms) return;
  const bool no_deviation = off ||
                            (config_.mode == Mode::manual && !traits_.manual_watches_deviation) ||
                            (watch.limiter && !traits_.limiter_watches_deviation);
  if (!watch.limiter) limits.watched |= alarm::hi;
  if (traits_.hihi_alarm) limits.watched |= alarm::hihi;
  if (has_setpoint_) limits.watched |= alarm::lo | (no_deviation ? 0 : alarm::deviation);
  if (blind) limits.watched = when_blind;
  limits.lo = tenths(S::lo_alarm);
  limits.hi = tenths(S::hi_alarm);
  limits.hihi = tenths(S::setpoint_max);
  limits.deviation = tenths(S::deviation);
  limits.suppress_deviation = flag(S::suppress_deviation);
  limits.deviation_from_internal = flag(S::deviation_from_internal);
}

void ConfigBuilder::checks() {
  WatchConfig& watch = config_.watch;
  const DipSwitches& dip = sources_.cabinet.dip;
  watch.limiter_delay_ticks = tenths(S::limiter_delay_s);
  watch.plausibility = {tenths(S::diagnosis_s), nearest(50 * config_.input.degrees_per_k)};
  const bool diagnosed =
      watch.plausibility.ticks > 0 && has_setpoint_ && config_.mode != Mode::manual;
  watch.heating_check = diagnosed && dip.sensor_supervision;
  watch.actuator_check = diagnosed && traits_.actuator_check && dip.ssr_supervision;
  using Kind = ConfigurableAlarm::Kind;
  if (config_.mode != Mode::off) {
    watch.alarms = {{{static_cast<Kind>(whole(S::alarm_1_kind)), tenths(S::alarm_1_value)},
                     {static_cast<Kind>(whole(S::alarm_2_kind)), tenths(S::alarm_2_value)}}};
  }
}

void ConfigBuilder::tuning() {
  const Profile& profile = sources_.parameters.profile();
  const auto highest = [&](S setting) {
    const Parameter* row = profile.find(setting);
    return row != nullptr ? row->limits.max * row->scale.factor : 0;
  };
  const double k_per_pct = std::max(config_.band_reference, 1.0) / 100;
  const auto side = [&](S band, S reset, S rate) {
    const Parameter* row = profile.find(band);
    return TuningLimits{(row != nullptr ? row->scale.factor : 1) * k_per_pct,
                        highest(band) * k_per_pct, highest(reset), highest(rate)};
  };
  config_.tuning_limits = {side(S::heat_band_pct, S::heat_reset_s, S::heat_rate_s),
                           side(S::cool_band_pct, S::cool_reset_s, S::cool_rate_s)};
  config_.failed_tuning_is_not_ok = traits_.failed_tuning_clears_ok;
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
  tuning();
  start_up();
  return config_;
}

}  // namespace

ZoneConfig configure_zone(const ConfigSources& sources, int zone) {
  return ConfigBuilder(sources, zone).build();
}

SensorType sensor_type_of(const ParameterStore& parameters, const ModuleMap& modules, int zone) {
  using S = Setting;
  if (const SensorType* chosen = parameters.sensor_type(zone)) {
    if (zone >= parameters.whole(zone, S::pt100_zones)) return *chosen;
    return {.kind = InputKind::pt100, .top_c = std::min(chosen->top_c, 800.0)};
  }
  const int place = modules.owner(Space::analog, parameters.whole(zone, S::input_address));
  if (place == ModuleMap::absent) return {};
  return {.kind = modules.modules()[place].type->input,
          .live_zero = parameters.flag(zone, S::live_zero)};
}

}  // namespace zonetwin::core
