// Reads a device's zones as the page shows them, with the plant's truth beside what they measure.
#pragma once

#include "sim/twin/values/value.hpp"

namespace zonetwin::sim {

class ZoneProbe {
 public:
  static constexpr int no_load = -1;

  ZoneProbe(const Twin& twin, int device);

  // The load whose sensor the zone reads, as its input address stands now.
  int load(const Twin& twin, int zone) const {
    return load_at_input_[twin.devices()[device_].zone(zone).input_terminal()];
  }
  // None while the device has no power or the sensor is broken.
  std::optional<double> measured_c(const Twin& twin, int zone);
  // The setpoint in effect, after ramps and standby.
  double setpoint_c(const Twin& twin, int zone) { return read(setpoint_, twin, zone); }

 private:
  static double read(Value& value, const Twin& twin, int zone) {
    value.zone = zone;
    return value.read(twin);
  }

  int device_;
  Value actual_;
  Value setpoint_;
  std::vector<int> load_at_input_;
};

}  // namespace zonetwin::sim
