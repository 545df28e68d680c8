#include "bus_emulators/transport/system.hpp"
// After Asio, which chooses the version of Winsock.
#include <iphlpapi.h>
#include <mswsock.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

namespace zonetwin::bus::system {
namespace {

// The one control message that we ask for, or send.
struct Control {
  WSACMSGHDR header;
  union {
    IN_PKTINFO v4;
    IN6_PKTINFO v6;
  };
};

WSAMSG message_for(asio::ip::udp::endpoint& remote, WSABUF& data, Control& control) {
  return {remote.data(),
          static_cast<int>(remote.capacity()),
          &data,
          1,
          {sizeof control, reinterpret_cast<char*>(&control)},
          0};
}

LPFN_WSARECVMSG find_receiver(SOCKET socket) {
  GUID name = WSAID_WSARECVMSG;
  LPFN_WSARECVMSG receiver = nullptr;
  DWORD size = 0;
  WSAIoctl(socket, SIO_GET_EXTENSION_FUNCTION_POINTER, &name, sizeof name, &receiver,
           sizeof receiver, &size, nullptr, nullptr);
  if (receiver == nullptr) throw TransportError("this Windows cannot tell where a datagram went");
  return receiver;
}

// `read` fills one of the system's tables of sockets, or says how large it is.
template <class Table, class Read>
bool lists_for_all_addresses(int port, Read read) {
  DWORD size = 0;
  read(nullptr, &size);
  size *= 2;  // it may grow meanwhile
  std::vector<Table> room(size / sizeof(Table) + 1);
  if (read(room.data(), &size) != NO_ERROR) return false;
  return std::ranges::any_of(
      std::span(&room[0].table[0], room[0].dwNumEntries), [&](const auto& row) {
        return row.dwLocalAddr == INADDR_ANY && ntohs(row.dwLocalPort) == port;
      });
}

}  // namespace

// Windows allows that anyway. Its SO_REUSEADDR would let two programs listen on one port.
void allow_rebinding(asio::ip::tcp::acceptor& /*acceptor*/, ErrorCode& /*error*/) {}

bool would_shadow(Medium medium, int port) {
  if (port == 0) return false;
  if (medium == Medium::udp) {
    return lists_for_all_addresses<MIB_UDPTABLE>(port, [](void* table, DWORD* size) {
      return GetExtendedUdpTable(table, size, FALSE, AF_INET, UDP_TABLE_BASIC, 0);
    });
  }
  return lists_for_all_addresses<MIB_TCPTABLE>(port, [](void* table, DWORD* size) {
    return GetExtendedTcpTable(table, size, FALSE, AF_INET, TCP_TABLE_BASIC_LISTENER, 0);
  });
}

std::string_view advice_on_denied_port() {
  return "a service has it, or it is among those that `netsh interface ipv4 show "
         "excludedportrange tcp` lists";
}

void ask_for_destinations(asio::ip::udp::socket& socket) {
  const DWORD on = 1;
  const bool is_v6 = socket.local_endpoint().address().is_v6();
  setsockopt(socket.native_handle(), is_v6 ? int{IPPROTO_IPV6} : IPPROTO_IP, IP_PKTINFO,
             reinterpret_cast<const char*>(&on), sizeof on);
  static_assert(IP_PKTINFO == IPV6_PKTINFO);
}

std::optional<std::size_t> receive_datagram(asio::ip::udp::socket& socket,
                                            std::span<std::uint8_t> buffer, Channel::Peer& peer) {
  static const LPFN_WSARECVMSG receiver = find_receiver(socket.native_handle());
  WSABUF data{static_cast<ULONG>(buffer.size()), reinterpret_cast<char*>(buffer.data())};
  Control control{};
  WSAMSG message = message_for(peer.remote, data, control);
  DWORD size = 0;
  if (receiver(socket.native_handle(), &message, &size, nullptr, nullptr) != 0) {
    if (WSAGetLastError() != WSAEMSGSIZE) return std::nullopt;
    size = data.len;
  }
  if (control.header.cmsg_type != IP_PKTINFO) return size;
  if (control.header.cmsg_level == IPPROTO_IP) {
    peer.asked = asio::ip::address_v4(ntohl(control.v4.ipi_addr.s_addr));
  } else {
    peer.asked = asio::ip::address_v6(std::to_array(control.v6.ipi6_addr.s6_addr));
  }
  return size;
}

void send_datagram(asio::ip::udp::socket& socket, ByteView bytes, const Channel::Peer& peer) {
  asio::ip::udp::endpoint remote = peer.remote;
  WSABUF data{static_cast<ULONG>(bytes.size()), const_cast<char*>(as_text(bytes).data())};
  Control control{};
  if (peer.asked.is_v4()) {
    control.header = {sizeof control.header + sizeof control.v4, IPPROTO_IP, IP_PKTINFO};
    control.v4.ipi_addr.s_addr = htonl(peer.asked.to_v4().to_uint());
  } else {
    control.header = {sizeof control.header + sizeof control.v6, IPPROTO_IPV6, IPV6_PKTINFO};
    std::memcpy(&control.v6.ipi6_addr, peer.asked.to_v6().to_bytes().data(), sizeof(IN6_ADDR));
  }
  WSAMSG message = message_for(remote, data, control);
  message.namelen = static_cast<int>(remote.size());
  if (peer.asked.is_v4()) message.Control.len = control.header.cmsg_len;
  DWORD size = 0;
  if (!peer.asked.is_unspecified() &&
      WSASendMsg(socket.native_handle(), &message, 0, &size, nullptr, nullptr) == 0)
    return;
  // Nothing can leave from a broadcast address.
  ErrorCode lost;
  socket.send_to(asio::buffer(bytes.data(), bytes.size()), remote, 0, lost);
}

}  // namespace zonetwin::bus::system
