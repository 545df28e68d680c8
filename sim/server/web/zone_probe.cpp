#include "sim/server/web/zone_probe.hpp"

namespace zonetwin::sim {
namespace {

Value of_first_zone(const Twin& twin, int device, const std::string& name) {
  return find_values(twin, twin.rail().devices[device].name + "/zone/1/" + name).front();
}

}  // namespace

ZoneProbe::ZoneProbe(const Twin& twin, int device)
    : device_(device),
      actual_(of_first_zone(twin, device, "actual_c")),
      setpoint_(of_first_zone(twin, device, "internal_setpoint_c")),
      load_at_input_(std::tuple_size_v<decltype(core::Inputs::analog)>, no_load) {
  const std::vector<LoadWiring>& wiring = twin.rail().wiring;
  for (int load = 0; load < static_cast<int>(wiring.size()); ++load) {
    for (const Terminal& input : wiring[load].inputs) {
      if (input.device == device && input.index != core::no_terminal)
        load_at_input_[input.index] = load;
    }
  }
}

std::optional<double> ZoneProbe::measured_c(const Twin& twin, int zone) {
  const core::Controller& device = twin.devices()[device_];
  if (!device.powered() || device.zone(zone).measured().sensor == core::SensorState::broken)
    return std::nullopt;
  return read(actual_, twin, zone);
}

}  // namespace zonetwin::sim
