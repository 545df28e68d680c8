// A controller as a rail sets it up.
#pragma once

#include <string>

#include "bus_emulators/profibus/catalogue.hpp"
#include "bus_emulators/profinet/catalogue.hpp"
#include "controller_core/controller.hpp"

namespace zonetwin::sim {

struct Device {
  std::string name;
  core::Controller controller;                                      // set up, and switched off
  std::shared_ptr<const bus::profinet::Catalogue> catalogue;        // null without PROFINET
  std::shared_ptr<const bus::profibus::Catalogue> slave_catalogue;  // null without PROFIBUS
};

}  // namespace zonetwin::sim
