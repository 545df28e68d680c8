// All sensors of a plant, and their signals.
#pragma once

#include <span>
#include <vector>

#include "thermal_model/equipment/sensor.hpp"
#include "thermal_model/per_load.hpp"

namespace zonetwin::thermal {

// `tips_c` always has the temperature at the sensor's place in each load.
class Sensors {
 public:
  // The next load's sensor, which sits in the load `host`.
  void add(const Sensor& sensor, int host, std::span<const double> tips_c);
  void step(std::span<const double> tips_c, double elapsed_s);

  // These three bring the signals up to date, without letting time pass.
  void refresh(int load, std::span<const double> tips_c);
  void set_faults(int load, const SensorFaults& faults, std::span<const double> tips_c);
  void set_ambient_c(double ambient_c, std::span<const double> tips_c);

  std::span<const Signal> signals() const { return signals_; }

 private:
  // Ideal sensors in their own loads go through one loop over arrays, and the others one by one.
  void sort(int load);

  std::vector<const SampledCurve*> curves_;
  PerLoad<double> offsets_k_, shifts_;
  std::vector<Signal> signals_;
  std::vector<int> others_;  // rising
  std::vector<Sensor> sensors_;
  std::vector<int> hosts_;
};

}  // namespace zonetwin::thermal
