// Opens sockets and serial lines, and serves them on an Asio event loop.
#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>

#include "bus_emulators/line/medium.hpp"
#include "bus_emulators/transport/responder.hpp"

namespace boost::asio {
class io_context;
}

namespace zonetwin::bus {

enum class Parity : std::uint8_t { none, even, odd };

struct TransportSpec {
  Medium medium = Medium::udp;
  std::string host = "127.0.0.1";
  int port = 0;                // 0 takes a free one
  std::filesystem::path path;  // the serial port, or the link to make to a pseudo-terminal
  int baud = 19200;
  Parity parity = Parity::none;
  int stop_bits = 1;
  bool pace = false;  // replies take as long as they would at the baud rate

  bool may_echo = false;  // it may be, or lead to, a serial line
  bool echo = false;      // the line is known to hand our own bytes back

  std::string interface_name;  // for Ethernet frames

  bool has_datagrams() const { return medium == Medium::udp || medium == Medium::ethernet; }
  bool is_socket() const { return medium == Medium::udp || medium == Medium::tcp; }
};

// Its message names the cause and the way out.
class TransportError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The loop must not run again once this is destroyed.
class Transport {
 public:
  virtual ~Transport() = default;

  // Where clients reach it: the spec with the port or path that it really got.
  const TransportSpec& where() const { return where_; }

  // After the loop has stopped: shows the responder what clients that still wait have sent in vain.
  virtual void finish() {}
  // These two matter only where there are connections.
  virtual void set_accepting(bool /*accepts*/) {}
  virtual void drop_clients() {}

 protected:
  explicit Transport(TransportSpec spec) : where_(std::move(spec)) {}

  TransportSpec where_;
};

// The most clients on one TCP endpoint. A further one displaces the one that has been idle longest.
inline constexpr std::size_t max_connections = 256;

std::unique_ptr<Transport> open_transport(boost::asio::io_context& loop, const TransportSpec& spec,
                                          Responder& responder);

}  // namespace zonetwin::bus
