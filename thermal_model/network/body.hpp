// What a thermal network is made of. All values are physical and in SI units, but for °C.
#pragma once

namespace zonetwin::thermal {

// A heater element, the mass that it heats and a sensor that lags behind the mass.
struct Body {
  double heater_j_per_k = 1;
  double contact_w_per_k = 1;  // heater element to mass
  double mass_j_per_k = 1;
  double loss_w_per_k = 0;    // mass to ambient
  double radiation_m2 = 0;    // radiating area times emissivity
  double cooler_w_per_k = 0;  // further loss to ambient while the cooler runs
  double sensor_lag_s = 1;
  double dead_time_s = 0;  // between electrical power and heat in the element
  double initial_c = 20;
};

// Conduction between the masses of two bodies, counted from 0.
struct Coupling {
  int a = 0;
  int b = 0;
  double w_per_k = 0;
};

}  // namespace zonetwin::thermal
