// The devices that an endpoint reaches, and the parameters that its addresses stand for.
#pragma once

#include <span>

#include "controller_core/controller.hpp"

namespace zonetwin::bus {

template <class Controller>
struct DevicesOf {
  std::span<Controller> all;
  std::span<const int> reached;  // places in `all`; at least one

  Controller& first() const { return all[reached.front()]; }
  Controller* at_address(int address) const {
    for (const int index : reached) {
      if (all[index].address() == address) return &all[index];
    }
    return nullptr;
  }
};
using Devices = DevicesOf<core::Controller>;
using ConstDevices = DevicesOf<const core::Controller>;

// What a word on a bus stands for.
struct ParameterRef {
  const core::Parameter* parameter = nullptr;  // null where nothing is mapped
  int zone = 0;
};

}  // namespace zonetwin::bus
