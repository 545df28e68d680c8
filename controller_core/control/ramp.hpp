// The internal setpoint, which follows the setpoint at a limited speed.
#pragma once

#include <algorithm>

namespace zonetwin::core {

// Tenths of a degree in each period; 0 is no ramp.
struct RampConfig {
  double up = 0;
  double down = 0;
};

class Ramp {
 public:
  double value() const { return value_; }

  // While the zone does not control: a rise will start from the actual value.
  void rest(const RampConfig& config, double target, double actual) {
    value_ = config.up > 0 ? std::min(target, actual) : target;
  }

  void step(const RampConfig& config, double target) {
    if (value_ == target) return;
    if (value_ < target) {
      value_ = config.up > 0 ? std::min(value_ + config.up, target) : target;
    } else {
      value_ = config.down > 0 ? std::max(value_ - config.down, target) : target;
    }
  }

  // A new target takes effect at once where there is no ramp. A rise never starts below the actual
  // value, which would only make the zone wait.
  void retarget(const RampConfig& config, double target, double actual) {
    if (target > value_) value_ = config.up > 0 ? std::clamp(actual, value_, target) : target;
    if (target < value_ && config.down == 0) value_ = target;
  }

 private:
  double value_ = 0;
};

}  // namespace zonetwin::core
