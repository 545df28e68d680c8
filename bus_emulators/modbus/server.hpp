// Answers one Modbus frame for the device that it addresses.
#pragma once

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus::modbus {

void answer_tcp(const Devices& devices, ByteView frame, Answer& out);
void answer_rtu(const Devices& devices, ByteView frame, Answer& out);

}  // namespace zonetwin::bus::modbus
