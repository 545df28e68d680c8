// On/off control with a hysteresis that is centred on the setpoint.
#pragma once

namespace zonetwin::core {

class Comparator {
 public:
  // `error` is positive where this output is needed.
  bool step(double error, double hysteresis) {
    if (2 * error >= hysteresis) on_ = true;
    if (2 * error <= -hysteresis) on_ = false;
    return on_;
  }

 private:
  bool on_ = false;
};

}  // namespace zonetwin::core
