// Sets any baud rate, also one that the C library has no name for.
#pragma once

namespace zonetwin::bus {

// False if the port refuses it; `errno` then says why.
bool set_baud_rate(int port, int baud);

}  // namespace zonetwin::bus
