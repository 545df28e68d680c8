// A device's own copy of its model, with the input board and the overrides that its entry names.
#pragma once

#include <memory>

#include "controller_core/model/profile.hpp"
#include "sim/io/document.hpp"

namespace zonetwin::sim {

std::shared_ptr<const core::Profile> read_profile(const Node& device, const core::Profile& model,
                                                  int zones);

}  // namespace zonetwin::sim
