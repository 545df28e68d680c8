// Accepts TCP clients up to a limit, past which the idlest makes room. Buses and HTTP share it.
#pragma once

#include <functional>
#include <vector>

#include "bus_emulators/transport/asio.hpp"
#include "bus_emulators/transport/transport.hpp"

namespace zonetwin::bus {

class Connection {
 public:
  virtual ~Connection() = default;
  virtual void close() = 0;
  // With a reset, so that the client cannot take it for an orderly end.
  virtual void abort() { close(); }

  // When the program ends.
  virtual void leave() {}

  // One that has never spoken is idler than any that has.
  Clock::time_point last_heard;
};

class Listener {
 public:
  // Starts serving an accepted socket. The connection lives as long as its own handlers do.
  using Start = std::function<std::shared_ptr<Connection>(asio::ip::tcp::socket)>;

  // Puts the address that it got into `spec`. Throws TransportError.
  Listener(asio::io_context& loop, TransportSpec& spec, std::size_t limit, Start start);

  // While it does not accept, clients are refused, but the port stays ours.
  void set_accepting(bool accepts);
  void abort_all();
  void leave_all();

 private:
  ErrorCode bind();
  void accept();
  void drop_idlest();

  asio::ip::tcp::acceptor acceptor_;
  asio::ip::tcp::endpoint place_;
  bool accepts_ = true;
  asio::steady_timer retry_;
  std::size_t limit_;
  Start start_;
  std::vector<std::weak_ptr<Connection>> connections_;
};

// These two serve UDP as well. The first gives the address to bind to, or throws TransportError.
asio::ip::address address_of(const TransportSpec& spec);
[[noreturn]] void fail_to_bind(const TransportSpec& spec, const ErrorCode& error);

}  // namespace zonetwin::bus
