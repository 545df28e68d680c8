#include "controller_core/rail/measurement.hpp"

#include <algorithm>

namespace zonetwin::core {
namespace {

constexpr Measurement broken{top_of_wire_range, SensorState::broken};

Measurement scaled(const InputConfig& config, double units) {
  const Tenths actual = nearest(units * config.tenths_per_unit + config.tenths_at_zero);
  return {std::clamp(actual, -top_of_wire_range, top_of_wire_range), SensorState::ok};
}

Measurement measure_linear(const InputConfig& config, double signal) {
  const bool current = config.kind == InputKind::milliamp;
  const double top = current ? 20 : 10;
  const double resolution = current ? 0.1 : 0.01;
  const double share =
      std::clamp(nearest(signal * config.signal_gain / resolution) * resolution / top, 0.0, 1.05);
  if (!config.live_zero) return scaled(config, share);
  return share < 0.1 - 1e-9 ? broken : scaled(config, (share - 0.2) / 0.8);
}

}  // namespace

Measurement measure_other(const InputConfig& config, const AnalogInput& input) {
  if (config.kind == InputKind::cold_junction) return scaled(config, config.terminals_c);
  if (config.terminal == no_terminal) return broken;
  // A sensor of another family closes the circuit, but gives nothing that this input can measure.
  const double signal = input.quantity == config.quantity ? input.value : 0;
  if (config.curve == nullptr) return measure_linear(config, signal);
  return input.quantity == Quantity::open ? broken : measure_curve(config, signal, 0);
}

}  // namespace zonetwin::core
