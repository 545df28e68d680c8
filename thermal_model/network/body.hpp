// What a thermal network is made of. All values are physical and in SI units, but for °C.
#pragma once

namespace zonetwin::thermal {

inline constexpr double stefan_boltzmann = 5.670374419e-8;
inline constexpr double zero_c_in_k = 273.15;

// A heater element, the mass that it heats and a sensor that lags behind the mass.
struct Body {
  double heater_j_per_k = 1;
  double contact_w_per_k = 1;  // heater element to mass
  double mass_j_per_k = 1;
  double loss_w_per_k = 0;    // mass to ambient
  double radiation_m2 = 0;    // radiating area times emissivity
  double cooler_w_per_k = 0;  // further loss to ambient while the cooler runs
  double sensor_lag_s = 1;
  double dead_time_s = 0;       // between electrical power and heat in the element
  double supply_sag_per_w = 0;  // above 0, the heater is on the weak supply of shared_supply.hpp
  double initial_c = 20;        // of the mass
  // For a start in mid-run: the heater's power and the mass's rise just before it. They set how
  // far the element is ahead of the mass, and the sensor behind.
  double initial_w = 0;
  double initial_rise_k_per_s = 0;
};

// Conduction between the masses of two bodies, counted from 0.
struct Coupling {
  int a = 0;
  int b = 0;
  double w_per_k = 0;
};

}  // namespace zonetwin::thermal
