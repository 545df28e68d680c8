#include "bus_emulators/transport/media.hpp"

namespace zonetwin::bus {

std::unique_ptr<Transport> open_transport(boost::asio::io_context& loop, const TransportSpec& spec,
                                          Responder& responder) {
  switch (spec.medium) {
    case Medium::udp: return open_udp(loop, spec, responder);
    case Medium::tcp: return open_tcp(loop, spec, responder);
    case Medium::pty: return open_pty(loop, spec, responder);
    case Medium::ethernet: throw std::logic_error("Ethernet frames go through a PacketSocket");
    case Medium::serial: break;
  }
  return open_serial(loop, spec, responder);
}

}  // namespace zonetwin::bus
