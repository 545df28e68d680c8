// A controller as a rail sets it up.
#pragma once

#include <string>

#include "controller_core/controller.hpp"

namespace zonetwin::sim {

struct Device {
  std::string name;
  core::Controller controller;  // set up, and switched off
};

}  // namespace zonetwin::sim
