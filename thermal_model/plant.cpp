#include "thermal_model/plant.hpp"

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
    : network_(bodies_of(spec), spec.couplings, spec.ambient_c, tick_s, spec.process),
      mains_(spec.mains),
      supply_(spec.loads.size(), all_slots),
      switch_count_(spec.loads.size()),
      faults_(spec.loads.size()) {
  possible_ = forced_ = cooler_possible_ = conducting_ = PerLoad<Slots>(spec.loads.size());
  on_w_ = on_a_ = energy_j_ = power_w_ = cooler_share_ = PerLoad<double>(spec.loads.size());
  for (const LoadSpec& load : spec.loads) {
    const int i = loads();
    heaters_.push_back({load.rated_v * load.rated_v / load.heater_w, load.phase});
    sensors_.add({load.sensor, load.leads_cancel, Random(seed, i), spec.ambient_c},
                 load.sensor_on.value_or(i), network_.sensor_c());
    rate_circuit(i);
  }
  for (const ProcessInput& input : spec.process)
    process_.push_back({input.initial, input.period_ticks, input.on_ticks});
}

ZONETWIN_WIDE_LOOPS void Plant::switch_circuits(const Slots* heat, const Slots* cool) {
  constexpr double slot_share = 1.0 / slots_per_tick;
  const int count = loads();
#pragma omp simd simdlen(16)
  for (int i = 0; i < count; ++i) {
    const Slots on = ((heat[i] & possible_[i]) | forced_[i]) & supply_[i];
    const Slots on_before = on << 1U | conducting_[i] >> (slots_per_tick - 1);
    conducting_[i] = on;
    switch_count_[i] += count_slots(on & ~on_before);
    cooler_share_[i] = count_slots(cool[i] & cooler_possible_[i]) * slot_share;
    power_w_[i] = on_w_[i] * (count_slots(on) * slot_share);
    energy_j_[i] += power_w_[i] * tick_s;
  }
}

void Plant::step(std::span<const Slots> heat, std::span<const Slots> cool) {
  switch_circuits(heat.data(), cool.data());
  if (!process_.empty()) run_process();
  network_.step(power_w_, cooler_share_);
  sensors_.step(network_.sensor_c(), tick_s);
}

void Plant::run_process() {
  for (int i = 0; i < std::ssize(process_); ++i) {
    Process& input = process_[i];
    network_.set_level(i, input.period_ticks == 0 || input.tick < input.on_ticks ? input.level : 0);
    if (++input.tick >= input.period_ticks) input.tick = 0;
  }
}

void Plant::set_process_level(int input, double level) {
  if (process_[input].level == 0) process_[input].tick = 0;
  process_[input].level = level;
}

double Plant::peak_power_w() const {
  SlotSum power_w;
  for (int i = 0; i < loads(); ++i) power_w.add(conducting_[i], on_w_[i]);
  return power_w.highest();
}

void Plant::rate_circuit(int load) {
  const LoadFaults& faults = faults_[load];
  const double voltage_v = mains_.phases[heaters_[load].phase].voltage_v();
  on_a_[load] =
      faults.heater_open ? 0 : faults.heater_factor * voltage_v / heaters_[load].resistance_ohm;
  on_w_[load] = on_a_[load] * voltage_v;
  forced_[load] = faults.ssr_shorted ? all_slots : 0;
  possible_[load] = faults.ssr_open ? 0 : all_slots;
  cooler_possible_[load] = faults.cooler_failed ? 0 : all_slots;
}

void Plant::set_faults(int load, const LoadFaults& faults) {
  faults_[load] = faults;
  network_.set_draw_w(load, faults.draw_w);
  rate_circuit(load);
  sensors_.set_faults(load, faults.sensor, network_.sensor_c());
}

void Plant::set_mains(const Mains& mains) {
  mains_ = mains;
  for (int i = 0; i < loads(); ++i) rate_circuit(i);
}

void Plant::set_ambient_c(double ambient_c) {
  network_.set_ambient_c(ambient_c);
  sensors_.set_ambient_c(ambient_c, network_.sensor_c());
}

void Plant::set_temperature_c(int load, double temperature_c) {
  network_.set_temperatures(load, temperature_c, temperature_c, temperature_c);
  sensors_.refresh(load, network_.sensor_c());
}

}  // namespace zonetwin::thermal
