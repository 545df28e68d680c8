// What a controller senses that changes only now and then: switches, supplies and its own health.
#pragma once

#include <array>
#include <cstdint>

#include "controller_core/rail/modules.hpp"

namespace zonetwin::core {

// A phase below this voltage counts as dead.
inline constexpr double dead_phase_v = 30;

struct ModuleHealth {
  bool missing = false;
  bool uncalibrated = false;
  std::uint32_t shorted_outputs = 0;  // a bit each
};

struct DipSwitches {
  bool sensor_supervision = true;
  bool ssr_supervision = true;
  bool fahrenheit = false;
  bool bumpless = false;
};

struct Cabinet {
  int address = 1;  // as its switches are set; the controller reads them when it starts
  DipSwitches dip;
  bool function_input = false;
  bool remote = true;
  bool f1_key = false;
  std::array<std::uint32_t, module_addresses> digital{};  // by ID module, a bit for each input

  double terminals_c = 20;
  std::array<double, 3> phase_v{};
  double mains_hz = 50;
  double hum_k = 0;  // on the sensor wires, before the input filter

  bool hardware_fault = false;
  bool storage_failed = false;
  bool output_supply_lost = false;
  std::array<ModuleHealth, max_modules> modules{};  // in the order in which they are fitted
};

}  // namespace zonetwin::core
