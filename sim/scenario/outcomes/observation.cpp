#include "sim/scenario/outcomes/observation.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::sim {
namespace {

using core::Controller;
using S = core::Setting;

// The temperature at which the zone's input overflows, if the input reads the sensor truly.
std::optional<double> true_range_c(const Controller& device, int zone,
                                   const thermal::SensorSpec& sensor) {
  using core::InputKind;
  using thermal::SensorKind;
  const core::ParameterStore& parameters = device.parameters();
  const core::SensorType type = core::sensor_type_of(parameters, device.modules(), zone);
  if (parameters.flag(zone, S::fahrenheit) || device.cabinet().dip.fahrenheit ||
      parameters.flag(zone, S::offset) || std::abs(sensor.offset_k) > 1 || sensor.lead_ohm > 0.4)
    return std::nullopt;
  const auto fits = [&](InputKind input, SensorKind kind) {
    return type.kind == input && sensor.kind == kind;
  };
  if (fits(InputKind::type_j, SensorKind::type_j) || fits(InputKind::type_k, SensorKind::type_k) ||
      fits(InputKind::pt100, SensorKind::pt100))
    return type.top_c;
  const bool linear =
      fits(InputKind::volt, type.live_zero ? SensorKind::volt_2_10 : SensorKind::volt_0_10) ||
      fits(InputKind::milliamp, type.live_zero ? SensorKind::ma_4_20 : SensorKind::ma_0_20);
  const bool same_span = std::abs(parameters.value(zone, S::span_low) - sensor.low_c) < 0.5 &&
                         std::abs(parameters.value(zone, S::span_high) - sensor.high_c) < 0.5;
  return linear && same_span ? std::optional(sensor.high_c) : std::nullopt;
}

void read_control(const Controller& device, int zone, ZoneSetup& setup) {
  const auto value = [&](S which) { return device.parameters().value(zone, which); };
  const core::Traits& traits = device.profile().traits;
  const double reference_k =
      traits.band_reference == core::BandReference::setting            ? value(S::band_reference)
      : traits.band_reference == core::BandReference::highest_setpoint ? value(S::setpoint_max)
                                                                       : setup.range_top_c;
  setup.refresh_s = to_seconds(traits.refresh_ticks);
  setup.band_k = std::max(value(S::heat_band_pct) / 100 * reference_k, value(S::heat_hysteresis));
  setup.cool_band_k = value(S::cool_band_pct) / 100 * reference_k;
  if (value(S::heat_band_pct) == 0)
    setup.swing_k = setup.figures.rise_k_per_s * setup.figures.lag_s;
  setup.rate_s = value(S::heat_rate_s);
  setup.cools = value(S::output_min) < 0 && value(S::cooling_allowed) != 0;
  setup.max_pct = device.parameters().whole(zone, S::output_max);
  if (value(S::soft_start) != 0)
    setup.soft_start_pct = device.parameters().whole(zone, S::soft_start_output);
  setup.cycle_s = value(S::heat_cycle_s);
  setup.release_s = (value(S::switch_on_order) - 1) * value(S::switch_on_delay_s);
  setup.heat_up_is_planned = value(S::heat_up_mode) != 0;
  for (int other = 0; other < device.zone_count() && value(S::power_group) != 0; ++other) {
    if (other != zone && device.parameters().value(other, S::power_group) == value(S::power_group))
      ++setup.turns;
  }
}

void read_supervision(const Twin& twin, int index, int zone, ZoneSetup& setup) {
  const Controller& device = twin.devices()[index];
  const auto value = [&](S which) { return device.parameters().value(zone, which); };
  setup.alarm_delay_s =
      std::max({value(S::alarm_delay_s), value(S::alarm_1_delay_s), value(S::alarm_2_delay_s)});
  if (device.profile().traits.limit_alarms) setup.hi_c = value(S::hi_alarm);
  if (value(S::diagnosis_s) > 0 && device.cabinet().dip.sensor_supervision)
    setup.diagnosis_s = value(S::diagnosis_s);
  const double action = value(S::break_action);
  setup.holds_mean = action == 1 || action == 2 || value(S::manual_config) == 1;
  const int guide = device.parameters().whole(zone, S::guide_zone) - 1;
  if (action == 4 && guide >= 0 && guide < device.zone_count() && guide != zone)
    setup.guide_load = own_load(twin.rail(), device, index, guide);
}

// The loads on the zone's transformer, if that is wired as the parameters say.
std::vector<int> monitored_loads(const Twin& twin, int index, int zone, bool& interrupted) {
  const Controller& device = twin.devices()[index];
  const auto transformer = [&](int of) {
    return terminal_of(device, index, of, core::Space::current, S::current_address);
  };
  const Terminal own = transformer(zone);
  std::vector<int> switched;
  bool has_limiter = false;
  for (int other = 0; other < device.zone_count(); ++other) {
    const bool shares = own.index != core::no_terminal && transformer(other) == own;
    interrupted |=
        (shares && other != zone) || transformer(other).index == core::supply_transformer;
    if (!shares && own.index != core::supply_transformer) continue;
    has_limiter |= device.profile().traits.limiter && !device.parameters().flag(other, S::hi_alarm);
    switched.push_back(own_load(twin.rail(), device, index, other).value_or(-1));
  }
  std::vector<int> wired;
  for (int load = 0; load < twin.plant().loads(); ++load) {
    const LoadWiring& wires = twin.rail().wiring[load];
    if (std::ranges::count(wires.transformers, own) == 0) continue;
    wired.push_back(wires.windings == device.parameters().whole(zone, S::windings) ? load : -2);
  }
  std::ranges::sort(switched);
  return switched == wired && !has_limiter ? wired : std::vector<int>();
}

// Whether a transformer also carries loads of zones that name another. It then reports leaks, which
// the supply's takes for its own.
bool has_foreign_loads(const Twin& twin, int index) {
  const Controller& device = twin.devices()[index];
  std::array<int, core::supply_transformer + 1> zones{};
  std::array<int, core::supply_transformer + 1> loads{};
  for (int zone = 0; zone < device.zone_count(); ++zone)
    ++zones[terminal_of(device, index, zone, core::Space::current, S::current_address).index];
  for (const LoadWiring& wires : twin.rail().wiring) {
    for (const Terminal& terminal : wires.transformers) {
      if (terminal.device == index) ++loads[terminal.index];
    }
  }
  for (int terminal = 1; terminal < core::supply_transformer; ++terminal) {
    if (zones[terminal] > 0 && loads[terminal] > zones[terminal]) return true;
  }
  return false;
}

void read_current(const Twin& twin, int index, int zone, ZoneSetup& setup) {
  const Controller& device = twin.devices()[index];
  const auto value = [&](S which) { return device.parameters().value(zone, which); };
  const std::vector<int> loads = monitored_loads(twin, index, zone, setup.is_interrupted);
  // A measuring pulse also pauses the rest of its power group.
  for (int other = 0; other < device.zone_count() && setup.turns > 1 && !setup.is_interrupted;
       ++other) {
    if (device.parameters().value(other, S::power_group) == value(S::power_group))
      monitored_loads(twin, index, other, setup.is_interrupted);
  }
  const bool is_on_supply = value(S::current_address) == core::supply_transformer_address;
  if (loads.empty() || (is_on_supply && has_foreign_loads(twin, index))) return;
  if (loads.size() > 1 || is_on_supply) setup.sharers = loads;
  const double full_a = setup.figures.full_a;
  if (value(S::current_tolerance_pct) < 100) {
    const double margin_a = value(S::rated_a) * value(S::current_tolerance_pct) / 100 - 0.2;
    const bool is_rated = std::abs(full_a - value(S::rated_a)) + 0.06 * full_a < margin_a;
    const bool alarms = value(S::digital_function) != 3 && (is_rated || value(S::rated_a) == 0);
    setup.current_alarms = core::alarm::ssr | (alarms ? core::alarm::current : 0);
    setup.ssr_alarm = core::alarm::ssr;
  }
  constexpr int current_below = 8;
  if (value(S::alarm_1_kind) == current_below && value(S::alarm_1_value) < full_a - 0.1)
    setup.current_alarms = setup.ssr_alarm = core::alarm::first;
  if (0.9 * full_a < value(S::leakage_a) + 0.1) setup.ssr_alarm = 0;
}

}  // namespace

std::optional<ZoneSetup> read_setup(const Twin& twin, int device, int zone) {
  const Controller& controller = twin.devices()[device];
  const std::optional<int> load = own_load(twin.rail(), controller, device, zone);
  const bool limiter =
      controller.profile().traits.limiter && !controller.parameters().flag(zone, S::hi_alarm);
  if (!load || limiter) return std::nullopt;
  const thermal::LoadSpec& spec = twin.rail().plant.loads[*load];
  const std::optional<double> top_c = true_range_c(controller, zone, spec.sensor);
  if (!top_c || spec.body.supply_sag_per_w > 0) return std::nullopt;

  ZoneSetup setup{*load, figures_of(twin.rail().plant, *load),
                  spec.sensor.noise_k + twin.rail().plant.mains.hum_k, *top_c};
  read_control(controller, zone, setup);
  read_supervision(twin, device, zone, setup);
  read_current(twin, device, zone, setup);
  return setup;
}

}  // namespace zonetwin::sim
