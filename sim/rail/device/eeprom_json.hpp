// A device's EEPROM as JSON: one raw value for each parameter, or one for each zone.
#pragma once

#include "controller_core/controller.hpp"
#include "sim/io/document.hpp"

namespace zonetwin::sim {

// With one line for each parameter.
std::string eeprom_text(const core::Controller& controller);

// Fails unless it is whole, and for this model and size.
core::Eeprom read_eeprom(const Node& root, const core::Controller& controller);

}  // namespace zonetwin::sim
