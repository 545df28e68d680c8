// Answers one Modbus frame for the device that it addresses.
#pragma once

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus::modbus {

void answer_tcp(const Devices& devices, ByteView frame, Answer& out);
void answer_rtu(const Devices& devices, ByteView frame, Answer& out);

// An exception in place of the answer, or nothing where the frame would get none.
Bytes exception_tcp(const ConstDevices& devices, ByteView frame, int code);
Bytes exception_rtu(const ConstDevices& devices, ByteView frame, int code);

}  // namespace zonetwin::bus::modbus
