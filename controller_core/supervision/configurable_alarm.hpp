// An alarm whose kind is a parameter.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "controller_core/supervision/heater_current.hpp"

namespace zonetwin::core {

struct ConfigurableAlarm {
  enum class Kind : std::uint8_t {
    off,
    above_setpoint,
    above,
    outside,
    below_setpoint,
    below,
    inside,
    outside_once_reached,
    current_below,
    current_above
  };

  Kind kind = Kind::off;
  int value = 0;  // tenths of a degree or of an ampere

  // A failed sensor raises every temperature alarm, as nothing is known of the temperature.
  bool found(const Measurement& measured, Tenths setpoint, bool reached,
             const HeaterCurrent& current) const {
    const Tenths above = measured.actual - setpoint;
    const bool blind = measured.sensor != SensorState::ok;
    switch (kind) {
      case Kind::off: return false;
      case Kind::above_setpoint: return blind || above > value;
      case Kind::above: return blind || measured.actual > value;
      case Kind::outside: return blind || std::abs(above) > value;
      case Kind::below_setpoint: return blind || above < value;
      case Kind::below: return blind || measured.actual < value;
      case Kind::inside: return blind || std::abs(above) <= value;
      case Kind::outside_once_reached: return blind || (reached && std::abs(above) > value);
      case Kind::current_below:
        return current.leaking || (current.measured && current.value < value);
      case Kind::current_above: return current.measured && current.value > value;
    }
    return false;
  }
};

}  // namespace zonetwin::core
