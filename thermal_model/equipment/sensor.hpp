// A temperature sensor with its wires: turns the temperature at its tip into an electrical signal.
#pragma once

#include <cstdint>
#include <optional>

#include "thermal_model/equipment/sensor_curves.hpp"
#include "thermal_model/random.hpp"

namespace zonetwin::thermal {

enum class SensorKind : std::uint8_t {
  type_j,
  type_k,
  pt100,
  volt_0_10,
  volt_2_10,
  ma_0_20,
  ma_4_20
};

struct SensorSpec {
  SensorKind kind = SensorKind::type_j;
  double offset_k = 0;
  double noise_k = 0;   // standard deviation
  double lead_ohm = 0;  // both leads of a Pt100 together
  int wires = 2;        // of a Pt100
  double low_c = 0;     // a transmitter's range
  double high_c = 100;
};

enum class Quantity : std::uint8_t { open, millivolt, ohm, volt, milliamp };

struct Signal {
  double value = 0;
  Quantity quantity = Quantity::open;
};

struct SensorFaults {
  bool broken = false;
  bool reversed = false;
  bool stuck = false;
  std::optional<double> short_at_c;
  std::optional<double> detached_contact;  // the share of the load's warmth that still reaches it
  double drift_k_per_s = 0;
  double noise_k = 0;
  bool short_at_ambient = false;

  bool operator==(const SensorFaults&) const = default;
};

// A sensor whose signal depends on nothing but the present temperature at its tip: it is
// the curve at that plus `offset_k`, plus `shift`.
struct IdealSensor {
  const SampledCurve* curve;
  double offset_k;
  double shift;
};

class Sensor {
 public:
  // `leads_cancel`: the input has sense terminals, so a third or fourth wire hides the leads.
  Sensor(const SensorSpec& spec, bool leads_cancel, Random random, double ambient_c);

  // The signal for a tip at `tip_c`, `elapsed_s` after the last call.
  Signal sense(double tip_c, double elapsed_s);
  // Nothing for a transmitter, or with noise or a fault.
  std::optional<IdealSensor> ideal() const;

  // The ambient is also the temperature of the terminals, a thermocouple's cold junction.
  void set_ambient_c(double ambient_c);
  const SensorFaults& faults() const { return faults_; }
  void set_faults(const SensorFaults& faults);

 private:
  double value_at(double temperature_c) const;

  const SampledCurve* curve_ = nullptr;  // none for a transmitter
  double shift_ = 0;                     // the cold junction's voltage, or the leads' resistance
  double seen_c_ = 0;
  Quantity quantity_ = Quantity::open;
  SensorSpec spec_;
  double ambient_c_ = 0;
  double drift_k_ = 0;
  SensorFaults faults_;
  Random random_;
};

}  // namespace zonetwin::thermal
