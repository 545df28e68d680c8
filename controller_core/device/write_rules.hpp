// Which writes a controller takes, as it is set up now.
#pragma once

#include "controller_core/controller.hpp"

namespace zonetwin::core {

Limits limits_of(const Controller& device, int zone, const Parameter& parameter);
WriteResult check_write(const Controller& device, int zone, const Parameter& parameter, int raw);
bool may_tune(const Controller& device, int index);

}  // namespace zonetwin::core
