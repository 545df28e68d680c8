// The machine: mains, SSRs, heaters, coolers and sensors around a thermal network.
// It takes the pulses at its SSRs and gives sensor signals; it knows nothing of controllers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "thermal_model/equipment/slots.hpp"
#include "thermal_model/network/network.hpp"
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

// A heater behind its SSR, as of the last tick.
struct Circuit {
  double on_w = 0;  // while the SSR conducts
  double on_a = 0;
  double energy_j = 0;
  std::uint32_t switch_count = 0;
  Slots conducting = 0;
  Slots forced = 0;
  Slots possible = all_slots;
  Slots cooler_possible = all_slots;
};

class Plant {
 public:
  Plant(const PlantSpec& spec, std::uint64_t seed);

  // One tick, with the pulses that reach each load's heater SSR and cooler.
  void step(std::span<const Slots> heat, std::span<const Slots> cool);

  // The slots in which the switches before each load's SSR conduct: all, until they are written.
  std::span<Slots> supply() { return supply_; }

  int loads() const { return static_cast<int>(circuits_.size()); }
  const Signal& signal(int load) const { return signals_[load]; }
  const Circuit& circuit(int load) const { return circuits_[load]; }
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

 private:
  struct Heater {
    double resistance_ohm;
    int phase;
  };

  void rate_circuit(int load);
  void sense(int load, double elapsed_s) {
    signals_[load] = sensors_[load].sense(network_.sensor_c()[sensor_hosts_[load]], elapsed_s);
  }

  Network network_;
  Mains mains_;
  std::vector<Heater> heaters_;
  std::vector<Circuit> circuits_;
  std::vector<Slots> supply_;
  std::vector<Sensor> sensors_;
  std::vector<int> sensor_hosts_;
  std::vector<Signal> signals_;
  std::vector<LoadFaults> faults_;
  std::vector<double> power_w_, cooler_share_;
};

}  // namespace zonetwin::thermal
