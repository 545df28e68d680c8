// Answers one FE3 telegram.
#pragma once

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus::fe3 {

// `with_etx` ends ACK and NAK with an ETX.
void answer(const Devices& devices, ByteView frame, bool with_etx, Answer& out);

}  // namespace zonetwin::bus::fe3
