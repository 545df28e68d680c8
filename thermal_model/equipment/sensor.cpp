#include "thermal_model/equipment/sensor.hpp"

#include <algorithm>

namespace zonetwin::thermal {
namespace {

constexpr double detached_lag_s = 10;
constexpr double transmitter_overrange = 1.05;

}  // namespace

Sensor::Sensor(const SensorSpec& spec, bool leads_cancel, Random random, double ambient_c)
    : spec_(spec), random_(random) {
  switch (spec.kind) {
    case SensorKind::type_j:
    case SensorKind::type_k:
      curve_ = spec.kind == SensorKind::type_j ? &type_j_curve() : &type_k_curve();
      quantity_ = Quantity::millivolt;
      break;
    case SensorKind::pt100:
      curve_ = &pt100_curve();
      quantity_ = Quantity::ohm;
      shift_ = leads_cancel && spec.wires > 2 ? 0 : spec.lead_ohm;
      break;
    case SensorKind::volt_0_10:
    case SensorKind::volt_2_10: quantity_ = Quantity::volt; break;
    case SensorKind::ma_0_20:
    case SensorKind::ma_4_20: quantity_ = Quantity::milliamp; break;
  }
  set_ambient_c(ambient_c);
  set_faults({});
}

void Sensor::set_ambient_c(double ambient_c) {
  ambient_c_ = ambient_c;
  if (quantity_ == Quantity::millivolt) shift_ = -curve_->at(ambient_c);
}

void Sensor::set_faults(const SensorFaults& faults) {
  faults_ = faults;
  if (faults.drift_k_per_s == 0) drift_k_ = 0;
}

std::optional<IdealSensor> Sensor::ideal() const {
  const bool disturbed = spec_.noise_k > 0 || faults_ != SensorFaults();
  if (curve_ == nullptr || disturbed) return std::nullopt;
  return IdealSensor{curve_, spec_.offset_k, shift_};
}

double Sensor::value_at(double temperature_c) const {
  if (curve_ != nullptr) return curve_->at(temperature_c) + shift_;
  const double top = quantity_ == Quantity::volt ? 10 : 20;
  const bool live_zero = spec_.kind == SensorKind::volt_2_10 || spec_.kind == SensorKind::ma_4_20;
  const double bottom = live_zero ? top / 5 : 0;
  const double share = (temperature_c - spec_.low_c) / (spec_.high_c - spec_.low_c);
  return bottom + (top - bottom) * std::clamp(share, 0.0, transmitter_overrange);
}

Signal Sensor::sense(double tip_c, double elapsed_s) {
  if (faults_.detached_contact && !faults_.stuck) {
    const double air_c = ambient_c_ + *faults_.detached_contact * (tip_c - ambient_c_);
    seen_c_ += (air_c - seen_c_) * elapsed_s / (detached_lag_s + elapsed_s);
  } else if (!faults_.stuck) {
    seen_c_ = tip_c;
  }
  drift_k_ += faults_.drift_k_per_s * elapsed_s;

  if (faults_.broken) return {};
  if (faults_.short_at_c || faults_.short_at_ambient) {
    // Two thermocouple wires that touch are a new junction; any other signal just collapses.
    return {
        quantity_ == Quantity::millivolt ? value_at(faults_.short_at_c.value_or(ambient_c_)) : 0,
        quantity_};
  }
  const double noise_k = std::max(spec_.noise_k, faults_.noise_k);
  const double error_k = spec_.offset_k + drift_k_ + (noise_k > 0 ? noise_k * random_.normal() : 0);
  const double value = value_at(seen_c_ + error_k);
  const bool has_polarity = quantity_ != Quantity::ohm;
  return {faults_.reversed && has_polarity ? -value : value, quantity_};
}

}  // namespace zonetwin::thermal
