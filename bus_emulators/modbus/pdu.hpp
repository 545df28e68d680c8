// The Modbus functions, without the framing of TCP or RTU.
#pragma once

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus::modbus {

enum Function : std::uint8_t { read_holding = 3, read_input = 4, write_one = 6, diagnostics = 8 };
enum Exception : std::uint8_t {
  illegal_function = 1,
  illegal_address = 2,
  illegal_value = 3,
  no_such_unit = 11
};

// A function code, an address and a count or value.
inline constexpr std::size_t request_size = 5;

ParameterRef parameter_at(const core::Controller& device, int address);

// Appends the reply's PDU to `out.reply`. Bytes after a complete request are ignored.
void answer_pdu(core::Controller& device, ByteView pdu, Answer& out);

void append_exception(Bytes& reply, int function, Exception exception);

}  // namespace zonetwin::bus::modbus
