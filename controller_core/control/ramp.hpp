// The internal setpoint, which follows the setpoint at a limited speed.
#pragma once

#include <algorithm>
#include <limits>

#include "controller_core/model/per_zone.hpp"

namespace zonetwin::core {

// Tenths of a degree in each period; 0 is no ramp.
struct RampConfig {
  double up = 0;
  double down = 0;
};

class Ramps {
 public:
  double value(int zone) const { return value_[zone]; }

  void configure(int zone, const RampConfig& config) {
    up_[zone] = config.up > 0 ? config.up : at_once;
    down_[zone] = config.down > 0 ? config.down : at_once;
  }
  void jump(int zone, double value) { value_[zone] = value; }

  // While the zone does not control: a rise will start from the actual value.
  void rest(int zone, double target, double actual) {
    value_[zone] = up_[zone] != at_once ? std::min(target, actual) : target;
  }

  // The same, but a fall that is under way goes on afterwards.
  void pause(int zone, double target, double actual) {
    if (!keeps_falling(zone, target, actual)) rest(zone, target, actual);
  }
  bool falls(int zone, double target) const {
    return value_[zone] > target && down_[zone] != at_once;
  }

  void step(int zone, bool runs, double target) {
    double& value = value_[zone];
    value = pick(runs, std::min(std::max(target, value - down_[zone]), value + up_[zone]), value);
  }

  // A new target takes effect at once where there is no ramp. A rise never starts below the actual
  // value, which would only make the zone wait.
  void retarget(int zone, double target, double actual) {
    double& value = value_[zone];
    if (target > value) value = up_[zone] != at_once ? std::clamp(actual, value, target) : target;
    if (target < value && down_[zone] == at_once) value = target;
    if (target < value) pause(zone, target, actual);
  }

 private:
  static constexpr double at_once = std::numeric_limits<double>::infinity();

  // A fall never heats a zone that is cold: it goes on from the actual value.
  bool keeps_falling(int zone, double target, double actual) {
    constexpr double cold_tenths = 50;
    if (!falls(zone, target)) return false;
    if (actual < value_[zone] - cold_tenths) value_[zone] = actual;
    return value_[zone] > target;
  }

  PerZone<double> up_{}, down_{}, value_{};
};

}  // namespace zonetwin::core
