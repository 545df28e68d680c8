#include "controller_core/rail/measurement.hpp"

#include <algorithm>

#include "controller_core/model/zone_loops.hpp"

namespace zonetwin::core {

void Measurements::configure(int zone, const InputConfig& config) {
  terminal_[zone] = config.terminal;
  quantity_[zone] = static_cast<int>(config.quantity);
  has_curve_[zone] = config.curve != nullptr;
  // `step` looks every signal up in a curve, and then drops the results that it has no use for.
  curve_[zone] = config.curve != nullptr ? config.curve : linearisation_of(InputKind::type_j);
  curve_start_[zone] = curve_[zone]->lowest();
  cells_per_unit_[zone] = curve_[zone]->cells_per_unit();
  signal_gain_[zone] = config.signal_gain;
  cold_junction_mv_[zone] = config.cold_junction_mv;
  lowest_signal_[zone] = config.lowest_signal;
  top_c_[zone] = config.top_c;
  tenths_per_unit_[zone] = config.tenths_per_unit;
  tenths_at_zero_[zone] = config.tenths_at_zero;
  fahrenheit_[zone] = config.degrees_per_k != 1;
  live_zero_[zone] = config.live_zero;
  kind_[zone] = config.kind;
  terminals_c_[zone] = config.terminals_c;
}

ZONETWIN_WIDE_LOOPS void Measurements::step(int count, const Inputs& inputs, double hum_k) {
  PerZone<double> signal;
  PerZone<double> curve_c;
  PerZone<int> arrived;
  zone_by_zone(count, [&](int zone) {
    const AnalogInput& input = inputs.analog[terminal_[zone]];
    arrived[zone] = static_cast<int>(input.quantity);
    signal[zone] = input.value;
  });
  PerZone<double> position;
  PerZone<int> cell;
  for_all_zones(count, [&](int zone) {
    // A sensor of another family closes the circuit, but gives nothing that this input can measure.
    signal[zone] = pick(arrived[zone] == quantity_[zone], signal[zone], 0);
    position[zone] =
        Linearisation::position(signal[zone] * signal_gain_[zone] + cold_junction_mv_[zone],
                                curve_start_[zone], cells_per_unit_[zone]);
    cell[zone] = static_cast<int>(position[zone]);
  });
  zone_by_zone(
      count, [&](int zone) { curve_c[zone] = curve_[zone]->celsius(cell[zone], position[zone]); });
  for_all_zones(count, [&](int zone) {
    const double celsius = curve_c[zone] + pick(arrived[zone] == quantity_[zone], hum_k, 0);
    const Tenths tenths = nearest(celsius * tenths_per_unit_[zone] + tenths_at_zero_[zone]);
    const bool open =
        (arrived[zone] == static_cast<int>(Quantity::open)) | (terminal_[zone] == no_terminal);
    const bool used = zone < count;
    const bool shorted = !open & (signal[zone] < lowest_signal_[zone]);
    const bool broken = used & (open | (celsius > top_c_[zone]));
    was_ok_[zone] = ok(zone);
    overflows_[zone] = broken & !open;
    actual_[zone] = pick(shorted | !used, 0, pick(broken, top_of_wire_range, tenths));
    sensor_[zone] =
        pick(shorted, SensorState::shorted, pick(broken, SensorState::broken, SensorState::ok));
  });
  for_zones_where(
      count, [&](int zone) { return has_curve_[zone] == 0; },
      [&](int zone) {
        const Measurement measured = measure_without_curve(zone, signal[zone]);
        actual_[zone] = measured.actual;
        sensor_[zone] = measured.sensor;
        overflows_[zone] = measured.overflows;
      });
}

Measurement Measurements::measure_without_curve(int zone, double signal) const {
  constexpr Measurement broken{top_of_wire_range, SensorState::broken};
  constexpr Measurement overflow{top_of_wire_range, SensorState::broken, true};
  const auto scaled = [&](double units) {
    const Tenths actual = nearest(units * tenths_per_unit_[zone] + tenths_at_zero_[zone]);
    return actual > top_of_wire_range ? overflow
                                      : Measurement{std::max(actual, -top_of_wire_range)};
  };
  if (kind_[zone] == InputKind::cold_junction) return scaled(terminals_c_[zone]);
  if (terminal_[zone] == no_terminal) return broken;

  constexpr double overrange = 1.05;
  const bool current = kind_[zone] == InputKind::milliamp;
  const double top = current ? 20 : 10;
  const double resolution = current ? 0.1 : 0.01;
  const double share = std::clamp(
      nearest(signal * signal_gain_[zone] / resolution) * resolution / top, 0.0, overrange);
  const bool live_zero = live_zero_[zone] != 0;
  if (live_zero && share < 0.1 - 1e-9) return broken;
  if (signal < lowest_signal_[zone] * top) return {0, SensorState::shorted};
  const double of_span = live_zero ? (share - 0.2) / 0.8 : share;
  return of_span > overrange - 1e-9 ? overflow : scaled(of_span);
}

}  // namespace zonetwin::core
