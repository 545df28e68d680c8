// Bytes that are no request of the endpoint's protocol.
#pragma once

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus {

// Whether they are a whole message of some other protocol that we know.
bool is_other_protocol(ByteView bytes);

// Says what they seem to be. `expected` is the endpoint's protocol, as in "Modbus TCP".
void complain_of_stray_bytes(ByteView bytes, std::string_view expected, Answer& out);

}  // namespace zonetwin::bus
