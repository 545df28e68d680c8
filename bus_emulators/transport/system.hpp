// What the transports need beyond Asio. Each system's folder has it, and its own `open_pty` and
// PacketSocket.
#pragma once

#include "bus_emulators/transport/channel.hpp"
// After our header, which makes this one compile.
#include <boost/asio/serial_port.hpp>

namespace zonetwin::bus::system {

// Lets a port be bound again while old connections linger, but not while another program has it.
void allow_rebinding(asio::ip::tcp::acceptor& acceptor, ErrorCode& error);
// Whether another program has this port on all addresses, where binding to one of them would not
// fail.
bool would_shadow(Medium medium, int port);
// What to do when binding is denied.
std::string_view advice_on_denied_port();

// A reply must leave from the address that was asked, also on a socket that is bound to all.
void ask_for_destinations(asio::ip::udp::socket& socket);
// Neither waits. What is received is cut to the buffer.
std::optional<std::size_t> receive_datagram(asio::ip::udp::socket& socket,
                                            std::span<std::uint8_t> buffer, Channel::Peer& peer);
void send_datagram(asio::ip::udp::socket& socket, ByteView bytes, const Channel::Peer& peer);

// The port that a rail's `path` means.
std::filesystem::path serial_port_at(const std::filesystem::path& path);
bool has_parity(const std::filesystem::path& port);
// Any rate, also one that the system has no name for.
ErrorCode set_baud_rate(asio::serial_port& port, int baud);

}  // namespace zonetwin::bus::system
