// The one list of protocols.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus {

// In the order of a rail's usual endpoints.
std::span<const Protocol* const> protocols();

// Those that a model names, in its order. Throws std::logic_error for one that no protocol has.
std::vector<const Bus*> buses_of(const core::Profile& model);

}  // namespace zonetwin::bus
