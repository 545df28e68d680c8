#include "thermal_model/plant.hpp"

#include <utility>

namespace zonetwin::thermal {
namespace {

std::vector<Body> bodies_of(const PlantSpec& spec) {
  std::vector<Body> bodies;
  bodies.reserve(spec.loads.size());
  for (const LoadSpec& load : spec.loads) bodies.push_back(load.body);
  return bodies;
}

}  // namespace

Plant::Plant(const PlantSpec& spec, std::uint64_t seed)
    : network_(bodies_of(spec), spec.couplings, spec.ambient_c, tick_s),
      mains_(spec.mains),
      circuits_(spec.loads.size()),
      supply_(spec.loads.size(), all_slots),
      signals_(spec.loads.size()),
      faults_(spec.loads.size()),
      power_w_(spec.loads.size()),
      cooler_share_(spec.loads.size()) {
  for (int i = 0; i < loads(); ++i) {
    const LoadSpec& load = spec.loads[i];
    heaters_.push_back({load.rated_v * load.rated_v / load.heater_w, load.phase});
    sensors_.emplace_back(load.sensor, load.leads_cancel, Random(seed, i), spec.ambient_c);
    sensor_hosts_.push_back(load.sensor_on.value_or(i));
    rate_circuit(i);
    sense(i, 0);
  }
}

void Plant::step(std::span<const Slots> heat, std::span<const Slots> cool) {
  constexpr double slot_share = 1.0 / slots_per_tick;
  // Local views, since the compiler cannot tell that the loops leave the vectors themselves alone.
  const std::span<Circuit> circuits = circuits_;
  const std::span<const Slots> supply = supply_;
  const std::span<double> power_w = power_w_;
  const std::span<double> cooler_share = cooler_share_;
  for (std::size_t i = 0; i < circuits.size(); ++i) {
    Circuit& circuit = circuits[i];
    const unsigned on = ((heat[i] & circuit.possible) | circuit.forced) & supply[i];
    const unsigned before = std::exchange(circuit.conducting, on);
    power_w[i] = cooler_share[i] = 0;
    if (cool[i] != 0) cooler_share[i] = slot_counts[cool[i] & circuit.cooler_possible] * slot_share;
    if (on == 0) continue;
    circuit.switch_count += slot_counts[on & ~((on << 1U) | (before >> (slots_per_tick - 1)))];
    power_w[i] = circuit.on_w * (slot_counts[on] * slot_share);
    circuit.energy_j += power_w[i] * tick_s;
  }
  network_.step(power_w, cooler_share);

  const std::span<const double> tips_c = network_.sensor_c();
  const int* host = sensor_hosts_.data();
  Signal* signal = signals_.data();
  for (Sensor& sensor : sensors_) *signal++ = sensor.sense(tips_c[*host++], tick_s);
}

double Plant::peak_power_w() const {
  SlotSum power_w;
  for (const Circuit& circuit : circuits_) power_w.add(circuit.conducting, circuit.on_w);
  return power_w.highest();
}

void Plant::rate_circuit(int load) {
  const LoadFaults& faults = faults_[load];
  const double voltage_v = mains_.phases[heaters_[load].phase].voltage_v();
  Circuit& circuit = circuits_[load];
  circuit.on_a =
      faults.heater_open ? 0 : faults.heater_factor * voltage_v / heaters_[load].resistance_ohm;
  circuit.on_w = circuit.on_a * voltage_v;
  circuit.forced = faults.ssr_shorted ? all_slots : 0;
  circuit.possible = faults.ssr_open ? 0 : all_slots;
  circuit.cooler_possible = faults.cooler_failed ? 0 : all_slots;
}

void Plant::set_faults(int load, const LoadFaults& faults) {
  faults_[load] = faults;
  sensors_[load].set_faults(faults.sensor);
  network_.set_draw_w(load, faults.draw_w);
  rate_circuit(load);
  sense(load, 0);
}

void Plant::set_mains(const Mains& mains) {
  mains_ = mains;
  for (int i = 0; i < loads(); ++i) rate_circuit(i);
}

void Plant::set_ambient_c(double ambient_c) {
  network_.set_ambient_c(ambient_c);
  for (int i = 0; i < loads(); ++i) {
    sensors_[i].set_ambient_c(ambient_c);
    sense(i, 0);
  }
}

void Plant::set_temperature_c(int load, double temperature_c) {
  network_.set_temperatures(load, temperature_c, temperature_c, temperature_c);
  sense(load, 0);
}

}  // namespace zonetwin::thermal
