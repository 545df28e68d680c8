// The TCP transport.
#include <array>

#include "bus_emulators/transport/channel.hpp"
#include "bus_emulators/transport/listener.hpp"
#include "bus_emulators/transport/media.hpp"

namespace zonetwin::bus {
namespace {

using asio::ip::tcp;

// It reads no more while replies are unsent, so a client that never reads holds up only itself.
class TcpChannel : public Channel, public Connection {
 public:
  TcpChannel(asio::io_context& loop, const TransportSpec& spec, Responder& responder,
             tcp::socket socket)
      : Channel(loop, spec, responder), socket_(std::move(socket)) {
    ErrorCode already_gone;
    socket_.non_blocking(true, already_gone);
  }

  void read() {
    reading_ = true;
    socket_.async_read_some(asio::buffer(buffer_), [this, self = shared_from_this()](
                                                       const ErrorCode& error, std::size_t size) {
      if (error == asio::error::operation_aborted) return;
      if (error) return end_stream();
      last_heard = Clock::now();
      batching_ = true;
      take_stream({buffer_.data(), size});
      batching_ = reading_ = false;
      flush();
    });
  }

  void close() override {
    ErrorCode already_gone;
    socket_.close(already_gone);
  }

  void leave() override { finish(); }

  void abort() override {
    ErrorCode already_gone;
    socket_.set_option(tcp::socket::linger(true, 0), already_gone);
    close();
  }

 private:
  void send(ByteView bytes, const Peer& /*peer*/) override {
    append(unsent_, bytes);
    if (!batching_) flush();
  }

  void hang_up() override {
    flush();
    close();
  }

  void flush() {
    if (blocked_ || !socket_.is_open()) return;
    ErrorCode error;
    const std::size_t sent = unsent_.empty() ? 0 : socket_.write_some(asio::buffer(unsent_), error);
    if (error && error != asio::error::would_block) return close();
    unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(sent));
    if (unsent_.empty()) {
      if (!reading_) read();
      return;
    }
    blocked_ = true;
    socket_.async_wait(tcp::socket::wait_write,
                       [this, self = shared_from_this()](const ErrorCode& failed) {
                         blocked_ = false;
                         if (!failed) flush();
                       });
  }

  tcp::socket socket_;
  // Small, so that a flood of requests is served in turns with everything else.
  std::array<std::uint8_t, 1024> buffer_{};
  Bytes unsent_;
  bool reading_ = false;
  bool batching_ = false;
  bool blocked_ = false;
};

class TcpTransport : public Transport {
 public:
  TcpTransport(asio::io_context& loop, const TransportSpec& spec, Responder& responder)
      : Transport(spec),
        listener_(loop, where_, max_connections, [&loop, &responder, this](tcp::socket socket) {
          auto channel = std::make_shared<TcpChannel>(loop, where_, responder, std::move(socket));
          channel->read();
          return channel;
        }) {}

  void finish() override { listener_.leave_all(); }
  void set_accepting(bool accepts) override { listener_.set_accepting(accepts); }
  void drop_clients() override { listener_.abort_all(); }

 private:
  Listener listener_;
};

}  // namespace

std::unique_ptr<Transport> open_tcp(asio::io_context& loop, const TransportSpec& spec,
                                    Responder& responder) {
  return std::make_unique<TcpTransport>(loop, spec, responder);
}

}  // namespace zonetwin::bus
