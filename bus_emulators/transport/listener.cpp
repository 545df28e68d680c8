#include "bus_emulators/transport/listener.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bus_emulators/transport/system.hpp"

namespace zonetwin::bus {

using asio::ip::tcp;

asio::ip::address address_of(const TransportSpec& spec) {
  ErrorCode error;
  auto address = asio::ip::make_address(spec.host == "localhost" ? "127.0.0.1" : spec.host, error);
  if (error) {
    throw TransportError(
        fmt::format("cannot bind to \"{}\"; give an IP address of this machine, or 0.0.0.0 for all",
                    spec.host));
  }
  if (address.is_v4() && system::would_shadow(spec.medium, spec.port))
    fail_to_bind(spec, asio::error::address_in_use);
  return address;
}

void fail_to_bind(const TransportSpec& spec, const ErrorCode& error) {
  const std::string_view others = "set another \"port\" in the rail, or pass --any-port";
  const std::string way_out = error == asio::error::address_in_use
                                  ? fmt::format("stop the program that has it, {}", others)
                              : error == asio::error::access_denied
                                  ? fmt::format("{}; {}", system::advice_on_denied_port(), others)
                                  : "bind to an address of this machine";
  throw TransportError(fmt::format("cannot listen on {} port {} of {}: {}; {}",
                                   spec.medium == Medium::udp ? "UDP" : "TCP", spec.port, spec.host,
                                   error.message(), way_out));
}

Listener::Listener(asio::io_context& loop, TransportSpec& spec, std::size_t limit, Start start)
    : acceptor_(loop), retry_(loop), limit_(limit), start_(std::move(start)) {
  place_ = tcp::endpoint(address_of(spec), spec.port);
  if (const ErrorCode error = bind()) fail_to_bind(spec, error);
  spec.host = acceptor_.local_endpoint().address().to_string();
  spec.port = acceptor_.local_endpoint().port();
  place_ = acceptor_.local_endpoint();
  accept();
}

ErrorCode Listener::bind() {
  ErrorCode error;
  acceptor_.close(error);
  acceptor_.open(place_.protocol(), error);
  if (!error) system::allow_rebinding(acceptor_, error);
  if (!error) acceptor_.bind(place_, error);
  if (!error && accepts_) acceptor_.listen(asio::socket_base::max_listen_connections, error);
  return error;
}

void Listener::set_accepting(bool accepts) {
  if (std::exchange(accepts_, accepts) == accepts) return;
  retry_.cancel();
  if (const ErrorCode error = bind())
    throw TransportError(
        fmt::format("cannot listen on port {} again: {}", place_.port(), error.message()));
  if (accepts) accept();
}

void Listener::abort_all() {
  for (const auto& connection : std::exchange(connections_, {})) {
    if (const auto alive = connection.lock()) alive->abort();
  }
  // Those that the system has taken, but we not yet, go with the socket.
  if (!accepts_) return;
  set_accepting(false);
  set_accepting(true);
}

void Listener::leave_all() {
  for (const auto& connection : connections_) {
    if (const auto alive = connection.lock()) alive->leave();
  }
}

void Listener::accept() {
  acceptor_.async_accept([this](const ErrorCode& error, tcp::socket socket) {
    if (error == asio::error::operation_aborted || !accepts_) return;
    std::erase_if(connections_, [](const auto& connection) { return connection.expired(); });
    if (connections_.size() >= limit_ || error == asio::error::no_descriptors) drop_idlest();
    if (error) {
      retry_.expires_after(std::chrono::milliseconds(5));
      return retry_.async_wait([this](const ErrorCode& cancelled) {
        if (!cancelled) accept();
      });
    }
    ErrorCode already_gone;
    socket.set_option(tcp::no_delay(true), already_gone);
    socket.set_option(tcp::socket::keep_alive(true), already_gone);
    connections_.push_back(start_(std::move(socket)));
    accept();
  });
}

void Listener::drop_idlest() {
  // The newest are spared: they may not have had the time to speak yet.
  const auto candidates =
      static_cast<std::ptrdiff_t>(connections_.size() - connections_.size() / 4);
  if (candidates == 0) return;
  const auto idlest = std::min_element(
      connections_.begin(), connections_.begin() + candidates,
      [](const auto& a, const auto& b) { return a.lock()->last_heard < b.lock()->last_heard; });
  idlest->lock()->close();
  connections_.erase(idlest);
}

}  // namespace zonetwin::bus
