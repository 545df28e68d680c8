// How a zone's inputs are read and its outputs are driven.
#include <cmath>

#include "controller_core/zone/config_builder.hpp"

namespace zonetwin::core {
namespace {

constexpr double uncalibrated_gain = 1.03;
constexpr double shorted_pt100_ohm = 15;

}  // namespace

const ModuleHealth* ConfigBuilder::health(Space space, S address) const {
  const int place = around_.modules.owner(space, whole(address));
  return place == ModuleMap::absent ? nullptr : &around_.cabinet.modules[place];
}

// A terminal that can be used: its module answers, and no short circuit has shut it down.
int ConfigBuilder::terminal(Space space, S address) const {
  const ModuleHealth* module = health(space, address);
  if (module == nullptr || module->missing) return no_terminal;
  const bool shorted =
      space == Space::output && (module->shorted_outputs >> (whole(address) % 100 - 1) & 1U) != 0;
  return shorted ? no_terminal : around_.modules.index(space, whole(address));
}

double ConfigBuilder::calibration(Space space, S address) const {
  const ModuleHealth* module = health(space, address);
  return module != nullptr && module->uncalibrated ? uncalibrated_gain : 1;
}

bool ConfigBuilder::digital_input() const {
  const int index = terminal(Space::digital, S::digital_address) - 1;
  return index >= 0 && (around_.cabinet.digital[index / 32] >> (index % 32) & 1U) != 0;
}

void ConfigBuilder::input() {
  const SensorType type = sensor_type_of(around_.parameters, around_.modules, zone_);
  const bool fahrenheit = flag(S::fahrenheit) || around_.cabinet.dip.fahrenheit;
  const bool linear = type.is_linear();
  InputConfig& input = config_.input;
  config_.degrees_per_k = fahrenheit && !linear ? 1.8 : 1;
  input.kind = type.kind;
  input.curve = linearisation_of(type.kind);
  input.live_zero = type.live_zero;
  input.terminal = terminal(Space::analog, S::input_address);
  input.signal_gain = calibration(Space::analog, S::input_address);
  input.terminals_c = around_.cabinet.terminals_c;
  input.top_c = type.top_c + 0.5;
  if (linear) {
    const double low = traits_.offset_is_span_low ? value(S::offset) : value(S::span_low);
    input.quantity = type.kind == InputKind::volt ? Quantity::volt : Quantity::milliamp;
    input.tenths_per_unit = 10 * (value(S::span_high) - low);
    input.tenths_at_zero = 10 * (value(S::span_low) + value(S::offset));
    range_ = std::abs(value(S::span_high) - low);
    return;
  }
  const bool pt100 = type.kind == InputKind::pt100;
  input.quantity = pt100 ? Quantity::ohm : Quantity::millivolt;
  input.lowest_signal = pt100 ? shorted_pt100_ohm : never_below;
  if (input.curve != nullptr && !pt100)
    input.cold_junction_mv = input.curve->signal(input.terminals_c);
  input.tenths_per_unit = 10 * config_.degrees_per_k;
  input.tenths_at_zero = 10 * (value(S::offset) + (fahrenheit ? 32 : 0));
  input.top_c = std::min(input.top_c,
                         (top_of_wire_range - 0.5 - input.tenths_at_zero) / input.tenths_per_unit);
  range_ = type.top_c * config_.degrees_per_k;
}

// The nominal voltage over the measured one.
double ConfigBuilder::voltage_ratio() const {
  return value(S::nominal_v) > 0 && around_.mains_v > 0 ? value(S::nominal_v) / around_.mains_v : 1;
}

void ConfigBuilder::outputs() {
  OutputConfig& output = config_.output;
  const auto slots = [&](S seconds) {
    return nearest(value(seconds) * ticks_per_second * slots_per_tick);
  };
  output.heat_terminal = terminal(Space::output, S::heat_address);
  if (around_.parameters.capacity() >= traits_.least_zones_for_cooling) {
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
  for (int other = around_.parameters.whole(0, S::zone_count) - 1;
       other >= 0 && current.terminal != no_terminal && !current.shared; --other) {
    current.shared =
        other != zone_ && around_.parameters.value(other, S::current_address) == address;
  }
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
