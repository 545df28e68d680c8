#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <cstring>

#include "bus_emulators/transport/system.hpp"

namespace zonetwin::bus::system {
namespace {

struct Control {
  alignas(cmsghdr) std::array<char, 128> bytes{};
};

msghdr message_for(asio::ip::udp::endpoint& remote, iovec& data, Control& control) {
  return {.msg_name = remote.data(),
          .msg_namelen = static_cast<socklen_t>(remote.capacity()),
          .msg_iov = &data,
          .msg_iovlen = 1,
          .msg_control = control.bytes.data(),
          .msg_controllen = control.bytes.size()};
}

template <class Info>
Info info_in(const cmsghdr* header) {
  Info info{};
  std::memcpy(&info, CMSG_DATA(header), sizeof info);
  return info;
}

template <class Info>
void put_info(msghdr& message, int level, int type, const Info& info) {
  cmsghdr* header = CMSG_FIRSTHDR(&message);
  *header = {.cmsg_len = CMSG_LEN(sizeof info), .cmsg_level = level, .cmsg_type = type};
  std::memcpy(CMSG_DATA(header), &info, sizeof info);
  message.msg_controllen = CMSG_SPACE(sizeof info);
}

}  // namespace

void allow_rebinding(asio::ip::tcp::acceptor& acceptor, ErrorCode& error) {
  acceptor.set_option(asio::socket_base::reuse_address(true), error);
}

bool would_shadow(Medium /*medium*/, int /*port*/) { return false; }

std::string_view advice_on_denied_port() { return "ports below 1024 need privileges"; }

void ask_for_destinations(asio::ip::udp::socket& socket) {
  const int on = 1;
  setsockopt(socket.native_handle(), IPPROTO_IP, IP_PKTINFO, &on, sizeof on);
  if (socket.local_endpoint().address().is_v6())
    setsockopt(socket.native_handle(), IPPROTO_IPV6, IPV6_RECVPKTINFO, &on, sizeof on);
}

std::optional<std::size_t> receive_datagram(asio::ip::udp::socket& socket,
                                            std::span<std::uint8_t> buffer, Channel::Peer& peer) {
  iovec data{buffer.data(), buffer.size()};
  Control control;
  msghdr message = message_for(peer.remote, data, control);
  const ssize_t size = recvmsg(socket.native_handle(), &message, 0);
  if (size < 0) return std::nullopt;
  peer.remote.resize(message.msg_namelen);
  for (cmsghdr* header = CMSG_FIRSTHDR(&message); header != nullptr;
       header = CMSG_NXTHDR(&message, header)) {
    if (header->cmsg_level == IPPROTO_IP && header->cmsg_type == IP_PKTINFO) {
      // For a broadcast, this is the interface's own address.
      peer.asked = asio::ip::address_v4(ntohl(info_in<in_pktinfo>(header).ipi_spec_dst.s_addr));
    } else if (header->cmsg_level == IPPROTO_IPV6 && header->cmsg_type == IPV6_PKTINFO) {
      const auto info = info_in<in6_pktinfo>(header);
      const asio::ip::address_v6 asked(std::to_array(info.ipi6_addr.s6_addr));
      if (!asked.is_v4_mapped() && !asked.is_multicast()) peer.asked = asked;
    }
  }
  return size;
}

void send_datagram(asio::ip::udp::socket& socket, ByteView bytes, const Channel::Peer& peer) {
  asio::ip::udp::endpoint remote = peer.remote;
  iovec data{const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
  Control control;
  msghdr message = message_for(remote, data, control);
  message.msg_namelen = remote.size();
  if (peer.asked.is_v4()) {
    put_info(message, IPPROTO_IP, IP_PKTINFO,
             in_pktinfo{.ipi_spec_dst = {htonl(peer.asked.to_v4().to_uint())}});
  } else {
    in6_pktinfo info{};
    std::memcpy(&info.ipi6_addr, peer.asked.to_v6().to_bytes().data(), sizeof info.ipi6_addr);
    put_info(message, IPPROTO_IPV6, IPV6_PKTINFO, info);
  }
  sendmsg(socket.native_handle(), &message, 0);
}

}  // namespace zonetwin::bus::system
