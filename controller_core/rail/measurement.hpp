// From the signal at a zone's input to its actual value.
#pragma once

#include <cstdint>
#include <limits>

#include "controller_core/model/per_zone.hpp"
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

enum class SensorState : std::int32_t { ok, broken, shorted };

struct Measurement {
  Tenths actual = 0;
  SensorState sensor = SensorState::ok;
  bool overflows = false;  // it counts as broken, because it is above the range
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
  double lowest_signal = 0;  // a lower one is a short circuit; a share of a linear signal
  double terminals_c = 0;
  double degrees_per_k = 1;
};

class Measurements {
 public:
  void configure(int zone, const InputConfig& config);
  void reset(int zone) {
    actual_[zone] = 0;
    sensor_[zone] = SensorState::ok;
    overflows_[zone] = 0;
  }
  // Reads the first `count` zones. `hum_k` is what the mains add to this sample.
  void step(int count, const Inputs& inputs, double hum_k);

  Measurement operator[](int zone) const { return {actual_[zone], sensor_[zone], overflows(zone)}; }
  Tenths actual(int zone) const { return actual_[zone]; }
  bool ok(int zone) const { return sensor_[zone] == SensorState::ok; }
  bool broken(int zone) const { return sensor_[zone] == SensorState::broken; }
  bool overflows(int zone) const { return overflows_[zone] != 0; }
  // In the step before the last.
  bool was_ok(int zone) const { return was_ok_[zone] != 0; }
  bool in_fahrenheit(int zone) const { return fahrenheit_[zone] != 0; }
  int terminal(int zone) const { return terminal_[zone]; }

 private:
  Measurement measure_without_curve(int zone, double signal) const;

  PerZone<int> terminal_{}, quantity_{};
  PerZone<const Linearisation*> curve_{};
  PerZone<double> curve_start_{}, cells_per_unit_{};
  PerZone<double> signal_gain_{}, cold_junction_mv_{}, lowest_signal_{}, top_c_{};
  PerZone<double> tenths_per_unit_{}, tenths_at_zero_{};
  PerZone<Flag> has_curve_{}, was_ok_{}, overflows_{}, fahrenheit_{};
  PerZone<Tenths> actual_{};
  PerZone<SensorState> sensor_{};
  PerZone<Flag> live_zero_{};
  PerZone<InputKind> kind_{};
  PerZone<double> terminals_c_{};
};

}  // namespace zonetwin::core
