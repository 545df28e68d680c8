// What a client may have meant by an address at which there is nothing.
#pragma once

#include <functional>
#include <string>

namespace zonetwin::bus::modbus {

// `works` tells whether the request would succeed from another address. Empty if no usual slip
// fits.
std::string advise_on_address(int address, int count, const std::function<bool(int)>& works);

}  // namespace zonetwin::bus::modbus
