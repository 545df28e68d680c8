#include "bus_emulators/transport/system.hpp"

namespace zonetwin::bus::system {

// A port is in no folder. Asio adds the prefix that those above COM9 need.
std::filesystem::path serial_port_at(const std::filesystem::path& path) {
  std::string name = path.filename().string();
  if (name.ends_with(':')) name.pop_back();
  return name;
}

bool has_parity(const std::filesystem::path& /*port*/) { return true; }

ErrorCode set_baud_rate(asio::serial_port& port, int baud) {
  ErrorCode error;
  port.set_option(asio::serial_port::baud_rate(baud), error);
  return error;
}

}  // namespace zonetwin::bus::system
