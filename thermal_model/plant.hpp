// The machine: mains, SSRs, heaters, coolers and sensors around a thermal network.
// It takes the pulses at its SSRs and gives sensor signals; it knows nothing of controllers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "thermal_model/equipment/sensors.hpp"
#include "thermal_model/equipment/slots.hpp"
#include "thermal_model/network/network.hpp"
#include "thermal_model/per_load.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

struct LoadFaults {
  bool heater_open = false;
  bool ssr_shorted = false;
  bool ssr_open = false;
  bool cooler_failed = false;
  double heater_factor = 1;  // what is left of the heater's conductance
  double draw_w = 0;
  SensorFaults sensor;
};

class Plant {
 public:
  Plant(const PlantSpec& spec, std::uint64_t seed);

  // One tick, with the pulses that reach each load's heater SSR and cooler.
  void step(std::span<const Slots> heat, std::span<const Slots> cool);

  // The slots in which the switches before each load's SSR conduct: all, until they are written.
  std::span<Slots> supply() { return supply_; }

  int loads() const { return static_cast<int>(heaters_.size()); }
  std::span<const Signal> signals() const { return sensors_.signals(); }
  // For each load: the slots in which its heater was on in the last tick, and its current then.
  std::span<const Slots> conducting() const { return conducting_; }
  std::span<const double> on_a() const { return on_a_; }
  double energy_j(int load) const { return energy_j_[load]; }
  std::uint32_t switch_count(int load) const { return switch_count_[load]; }
  double temperature_c(int load) const { return network_.mass_c()[load]; }
  double power_w(int load) const { return power_w_[load]; }
  double cooler_share(int load) const { return cooler_share_[load]; }
  const Network& network() const { return network_; }
  const Mains& mains() const { return mains_; }
  // The highest power that any slot of the last tick drew.
  double peak_power_w() const;

  const LoadFaults& faults(int load) const { return faults_[load]; }
  void set_faults(int load, const LoadFaults& faults);
  void set_mains(const Mains& mains);
  void set_ambient_c(double ambient_c);
  void set_temperature_c(int load, double temperature_c);
  double process_level(int input) const { return process_[input].level; }
  // One that repeats begins its period when it leaves 0.
  void set_process_level(int input, double level);

 private:
  struct Process {
    double level;
    int period_ticks;
    int on_ticks;
    int tick = 0;  // within the period
  };
  struct Heater {
    double resistance_ohm;
    int phase;
  };

  void run_process();
  void rate_circuit(int load);
  void switch_circuits(const Slots* heat, const Slots* cool);

  Network network_;
  Mains mains_;
  std::vector<Heater> heaters_;
  std::vector<Process> process_;
  Sensors sensors_;
  // One vector per quantity, so that the loop over the SSRs vectorises.
  PerLoad<Slots> supply_, possible_, forced_, cooler_possible_, conducting_;
  PerLoad<double> on_w_, on_a_, energy_j_;
  PerLoad<std::uint32_t> switch_count_;
  std::vector<LoadFaults> faults_;
  PerLoad<double> power_w_, cooler_share_;
};

}  // namespace zonetwin::thermal
