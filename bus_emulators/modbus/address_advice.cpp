#include "bus_emulators/modbus/address_advice.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::modbus {

std::string advise_on_address(int address, int count, const std::function<bool(int)>& works) {
  if (works(address + 1))
    return fmt::format("it looks off by one: zones count from 1, so start at {}", address + 1);
  // A single word just beyond the last zone is as likely a zone too many.
  if (count > 1 && works(address - 1) && !works(address - 2)) {
    return fmt::format("it looks off by one: if your client counts registers from 1, start at {}",
                       address - 1);
  }
  for (const int first : {40001, 30001}) {
    if (address < first || !works(address - first)) continue;
    return fmt::format("it looks like a register number that counts from {}; the address is {}",
                       first, address - first);
  }
  // Below this, it may as well be the setpoint of a zone too many.
  constexpr int least_hex_typed = 121;
  const int as_hex = address < least_hex_typed || address > 9999
                         ? 0
                         : std::stoi(std::to_string(address), nullptr, 16);
  if (as_hex != 0 && works(as_hex))
    return fmt::format("it looks like hex typed as decimal: 0x{} is {}", address, as_hex);
  return "";
}

}  // namespace zonetwin::bus::modbus
