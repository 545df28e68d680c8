// The raw values of the rows that show a device's state, and are not stored.
#pragma once

#include "controller_core/controller.hpp"

namespace zonetwin::core {

int read_live(const Controller& device, int zone, const Parameter& parameter);

}  // namespace zonetwin::core
