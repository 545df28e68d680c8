// From the signal at a zone's input to its actual value.
#pragma once

#include <cstdint>
#include <limits>

#include "controller_core/rail/linearisation.hpp"
#include "controller_core/rail/terminals.hpp"

namespace zonetwin::core {

// Tenths of the degrees that a zone displays: the resolution of the inputs. Alarms compare these,
// so that a value just at its limit is never misjudged by rounding.
using Tenths = int;
inline constexpr Tenths never_above = std::numeric_limits<Tenths>::max() / 2;
inline constexpr Tenths never_below = -never_above;
inline constexpr Tenths top_of_wire_range = 9999;

// Rounds half up. std::lround is a library call, too slow for the tick.
inline int nearest(double value) {
  constexpr int bias = 1 << 24;
  return static_cast<int>(value + (bias + 0.5)) - bias;
}

enum class SensorState : std::uint8_t { ok, broken, shorted };

struct Measurement {
  Tenths actual = 0;
  SensorState sensor = SensorState::ok;
};

struct InputConfig {
  const Linearisation* curve = nullptr;
  Quantity quantity = Quantity::open;  // that the input measures
  InputKind kind = InputKind::none;
  bool live_zero = false;
  int terminal = no_terminal;
  double cold_junction_mv = 0;
  double signal_gain = 1;  // not 1 on a module that is not calibrated
  // From °C, or from the share of a linear signal, to tenths.
  double tenths_per_unit = 10;
  double tenths_at_zero = 0;
  double top_c = 0;
  double lowest_signal = 0;  // a lower one is a short circuit
  double terminals_c = 0;
};

Measurement measure_other(const InputConfig& config, const AnalogInput& input);

inline Measurement measure_curve(const InputConfig& config, double signal, double hum_k) {
  if (signal < config.lowest_signal) return {0, SensorState::shorted};
  const double celsius =
      config.curve->celsius(signal * config.signal_gain + config.cold_junction_mv) + hum_k;
  if (celsius > config.top_c) return {top_of_wire_range, SensorState::broken};
  return {nearest(celsius * config.tenths_per_unit + config.tenths_at_zero), SensorState::ok};
}

inline Measurement measure(const InputConfig& config, const AnalogInput& input, double hum_k) {
  if (config.curve == nullptr || input.quantity != config.quantity) {
    return measure_other(config, input);
  }
  return measure_curve(config, input.value, hum_k);
}

}  // namespace zonetwin::core
