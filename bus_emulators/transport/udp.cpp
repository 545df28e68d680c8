// The UDP transport.
#include <array>

#include "bus_emulators/transport/listener.hpp"
#include "bus_emulators/transport/media.hpp"
#include "bus_emulators/transport/system.hpp"

namespace zonetwin::bus {
namespace {

using asio::ip::udp;

class UdpChannel : public Channel {
 public:
  UdpChannel(asio::io_context& loop, TransportSpec& spec, Responder& responder)
      : Channel(loop, spec, responder), socket_(loop) {
    try {
      socket_ = udp::socket(loop, udp::endpoint(address_of(spec), spec.port));
    } catch (const boost::system::system_error& error) {
      fail_to_bind(spec, error.code());
    }
    socket_.non_blocking(true);
    socket_.set_option(udp::socket::receive_buffer_size(1 << 20));
    system::ask_for_destinations(socket_);
    spec.host = socket_.local_endpoint().address().to_string();
    spec.port = socket_.local_endpoint().port();
  }

  // Peeking waits for a datagram without taking it. On Windows, one that does not fit the buffer
  // makes Asio call the handler twice.
  void start() {
    socket_.async_receive(asio::buffer(buffer_), udp::socket::message_peek,
                          [this](const ErrorCode& error, std::size_t) {
                            if (error == asio::error::operation_aborted) return;
                            Peer peer;
                            if (const auto size = system::receive_datagram(
                                    socket_, std::span(buffer_).first(most_taken), peer))
                              take_datagram({buffer_.data(), *size}, peer);
                            start();
                          });
  }

 private:
  // It may be lost, as any datagram.
  void send(ByteView bytes, const Peer& peer) override {
    system::send_datagram(socket_, bytes, peer);
  }

  static constexpr std::size_t most_taken = 2048;

  udp::socket socket_;
  std::array<std::uint8_t, 65536> buffer_{};
};

}  // namespace

std::unique_ptr<Transport> open_udp(asio::io_context& loop, const TransportSpec& spec,
                                    Responder& responder) {
  return std::make_unique<SingleChannel<UdpChannel>>(loop, spec, responder);
}

}  // namespace zonetwin::bus
