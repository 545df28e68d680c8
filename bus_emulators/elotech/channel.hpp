// The Elotech configuration channel: eight bytes that read or write one parameter.
// They are a running number, zone, instruction, 0, parameter code, mantissa (two) and exponent.
#pragma once

#include <array>

#include "bus_emulators/answer.hpp"

namespace zonetwin::bus::elotech {

inline constexpr std::size_t channel_size = 8;
using Block = std::array<std::uint8_t, channel_size>;

enum Byte {
  number_byte,
  zone_byte,
  instruction_byte,
  zero_byte,
  code_byte,
  mantissa_byte,
  exponent_byte = 7
};

// The number in a block. Its exponent is the number of decimal places.
double value_in(ByteView block);

enum Instruction : std::uint8_t { read_parameter = 0x10, write_ram = 0x20, write_eeprom = 0x21 };

enum Verdict : std::uint8_t {
  done = 0x00,
  bad_instruction = 0x03,
  out_of_range = 0x04,
  no_such_zone = 0x05,
  read_only = 0x06,
  not_remote = 0x07,
  bad_code = 0x08,
  cannot_execute = 0x09,
  not_stored = 0xFE,
  general_error = 0xFF
};

const core::Parameter* find_parameter(const core::Profile& profile, int code);

Verdict run_instruction(core::Controller& device, const Block& request, Answer& out);

// The reply to a request that has run. A read shows the value as it is now.
Block show_instruction(const core::Controller& device, const Block& request, Verdict verdict);

}  // namespace zonetwin::bus::elotech
