// A three-phase supply. Each heater hangs between one phase and neutral.
#pragma once

#include <array>

namespace zonetwin::thermal {

struct Phase {
  double supply_v = 230;
  double sag_factor = 1;
  bool outage = false;

  double voltage_v() const { return outage ? 0 : supply_v * sag_factor; }
};

struct Mains {
  std::array<Phase, 3> phases;
  double frequency_hz = 50;
  double hum_k = 0;  // what the sensor wires pick up, as an amplitude of temperature
};

}  // namespace zonetwin::thermal
