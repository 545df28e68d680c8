// The description that a plant is built from.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "thermal_model/equipment/mains.hpp"
#include "thermal_model/equipment/sensor.hpp"
#include "thermal_model/network/body.hpp"
#include "thermal_model/network/process.hpp"

namespace zonetwin::thermal {

struct LoadSpec {
  Body body;
  double heater_w = 0;  // at `rated_v`
  double rated_v = 230;
  int phase = 0;  // 0 to 2
  SensorSpec sensor;
  bool leads_cancel = false;     // the sensor's input has sense terminals
  std::optional<int> sensor_on;  // the load that carries this one's sensor, if it is another
};

struct PlantSpec {
  double ambient_c = 20;
  Mains mains;
  std::vector<LoadSpec> loads;
  std::vector<Coupling> couplings;
  std::vector<ProcessInput> process;
};

// A machine whose loads are all alike.
struct Preset {
  std::string_view name;
  double heater_w;
  double coupling_w_per_k;  // between neighbours
  Body body;
};

inline constexpr std::array presets{
    // A manifold zone: 0.8 K/s at full power, and 18 % of it to hold 200 °C.
    Preset{"hot-runner",
           400,
           0.05,
           {.heater_j_per_k = 30,
            .contact_w_per_k = 5,
            .mass_j_per_k = 450,
            .loss_w_per_k = 0.4,
            .cooler_w_per_k = 2,
            .sensor_lag_s = 4}},
    // A barrel section with a band heater and a fan: 0.2 K/s, and 22 % to hold 200 °C.
    Preset{"extruder",
           2500,
           4,
           {.heater_j_per_k = 900,
            .contact_w_per_k = 25,
            .mass_j_per_k = 12000,
            .loss_w_per_k = 3,
            .cooler_w_per_k = 15,
            .sensor_lag_s = 15}},
};

}  // namespace zonetwin::thermal
