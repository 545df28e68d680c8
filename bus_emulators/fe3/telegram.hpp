// Answers one FE3 telegram.
#pragma once

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus::fe3 {

// `ack_etx` ends ACK and NAK with an ETX, which the manuals do not print.
void answer(const Devices& devices, ByteView frame, bool ack_etx, Answer& out);

}  // namespace zonetwin::bus::fe3
