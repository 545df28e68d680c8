// The Elotech images without a fieldbus around them, as the registry lists it.
#pragma once

#include "bus_emulators/protocol.hpp"

namespace zonetwin::bus::elotech {

enum ModuleChoice { process_only, channel_only, process_and_channel };
inline constexpr std::array<std::string_view, 3> module_names{"process", "parameter",
                                                              "process+parameter"};
inline constexpr Option module_option{"module", Option::Type::choice, process_and_channel, 0,
                                      module_names};

extern const Protocol protocol;

}  // namespace zonetwin::bus::elotech
