#include "thermal_model/equipment/sensors.hpp"

#include <algorithm>

namespace zonetwin::thermal {

void Sensors::add(const Sensor& sensor, int host, std::span<const double> tips_c) {
  const auto load = static_cast<int>(sensors_.size());
  sensors_.push_back(sensor);
  hosts_.push_back(host);
  curves_.emplace_back();
  offsets_k_.emplace_back();
  shifts_.emplace_back();
  signals_.emplace_back();
  sort(load);
  refresh(load, tips_c);
}

void Sensors::sort(int load) {
  const std::optional<IdealSensor> ideal =
      hosts_[load] == load ? sensors_[load].ideal() : std::nullopt;
  // The loop has no branch, so the others get a curve too. Their results are then overwritten.
  const IdealSensor used = ideal.value_or(IdealSensor{&type_j_curve(), 0, 0});
  curves_[load] = used.curve;
  offsets_k_[load] = used.offset_k;
  shifts_[load] = used.shift;
  const auto place = std::lower_bound(others_.begin(), others_.end(), load);
  const bool listed = place != others_.end() && *place == load;
  if (listed && ideal) others_.erase(place);
  if (!listed && !ideal) others_.insert(place, load);
}

ZONETWIN_WIDE_LOOPS void Sensors::step(std::span<const double> tips_c, double elapsed_s) {
  const SampledCurve* const* curves = curves_.data();
  const double* offsets_k = offsets_k_.data();
  const double* shifts = shifts_.data();
  Signal* signals = signals_.data();
  // In batches that stay in the nearest cache.
  constexpr std::size_t batch = 128;
  for (std::size_t first = 0; first < tips_c.size(); first += batch) {
    const std::size_t count = std::min(batch, tips_c.size() - first);
    alignas(64) std::array<double, batch> held_c;
    alignas(64) std::array<int, batch> cells;
    for (std::size_t i = 0; i < count; ++i) {
      held_c[i] = SampledCurve::held(tips_c[first + i] + offsets_k[first + i]);
      cells[i] = SampledCurve::cell(held_c[i]);
    }
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i)
      signals[first + i].value = curves[first + i]->at(cells[i], held_c[i]) + shifts[first + i];
  }
  for (const int load : others_)
    signals[load] = sensors_[load].sense(tips_c[hosts_[load]], elapsed_s);
}

void Sensors::refresh(int load, std::span<const double> tips_c) {
  signals_[load] = sensors_[load].sense(tips_c[hosts_[load]], 0);
}

void Sensors::set_faults(int load, const SensorFaults& faults, std::span<const double> tips_c) {
  // A sensor that sticks keeps what it saw last, of which the loop has not told it.
  if (!std::binary_search(others_.begin(), others_.end(), load)) refresh(load, tips_c);
  sensors_[load].set_faults(faults);
  sort(load);
  refresh(load, tips_c);
}

void Sensors::set_ambient_c(double ambient_c, std::span<const double> tips_c) {
  for (int load = 0; load < static_cast<int>(sensors_.size()); ++load) {
    sensors_[load].set_ambient_c(ambient_c);
    sort(load);
    refresh(load, tips_c);
  }
}

}  // namespace zonetwin::thermal
