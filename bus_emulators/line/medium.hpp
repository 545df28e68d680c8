// What carries a protocol's bytes.
#pragma once

#include <cstdint>

namespace zonetwin::bus {

enum class Medium : std::uint8_t { udp, tcp, pty, serial, ethernet };

}  // namespace zonetwin::bus
