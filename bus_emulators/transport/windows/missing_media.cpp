// Windows has neither pseudo-terminals nor packet sockets.
#include "bus_emulators/transport/media.hpp"
#include "bus_emulators/transport/packet_socket.hpp"

namespace zonetwin::bus {

std::unique_ptr<Transport> open_pty(boost::asio::io_context& /*loop*/,
                                    const TransportSpec& /*spec*/, Responder& /*responder*/) {
  throw TransportError(
      R"(Windows has no pseudo-terminals; use "transport": "tcp", or "serial" with a "path" such )"
      R"(as "COM3", which may be one of a virtual pair)");
}

std::unique_ptr<PacketSocket> open_packet_socket(const std::string& /*interface_name*/) {
  throw TransportError(
      "PROFINET needs Linux; serve this rail on a Raspberry Pi or in a virtual machine with a "
      R"(bridged network card, or use "protocol": "cyclic" for the same images over UDP)");
}

}  // namespace zonetwin::bus
