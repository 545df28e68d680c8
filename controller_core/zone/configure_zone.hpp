// Works a zone's configuration out from the parameters and what surrounds the device.
#pragma once

#include <optional>

#include "controller_core/model/parameter_store.hpp"
#include "controller_core/rail/cabinet.hpp"
#include "controller_core/zone/zone_config.hpp"

namespace zonetwin::core {

struct ConfigSources {
  const ParameterStore& parameters;
  const ModuleMap& modules;
  const Cabinet& cabinet;  // with the output shorts that the modules have latched
  bool enabled;
  std::optional<bool> standby;  // where the function input overrules the parameter
  bool second_program;          // of setpoints
  double mains_v;               // as measured; 0 if it is not
};

ZoneConfig configure_zone(const ConfigSources& sources, int zone);

// The sensor that a zone's input is set up for.
SensorType sensor_type_of(const ParameterStore& parameters, const ModuleMap& modules, int zone);

}  // namespace zonetwin::core
