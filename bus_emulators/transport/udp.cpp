// The UDP transport. A reply leaves from the address that was asked, which only the system's own
// calls can do on a socket that is bound to all.
#include <netinet/in.h>
#include <sys/socket.h>

#include <array>
#include <cstring>

#include "bus_emulators/transport/channel.hpp"
#include "bus_emulators/transport/listener.hpp"
#include "bus_emulators/transport/media.hpp"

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
    const int on = 1;
    setsockopt(socket_.native_handle(), IPPROTO_IP, IP_PKTINFO, &on, sizeof on);
    if (socket_.local_endpoint().address().is_v6())
      setsockopt(socket_.native_handle(), IPPROTO_IPV6, IPV6_RECVPKTINFO, &on, sizeof on);
    spec.host = socket_.local_endpoint().address().to_string();
    spec.port = socket_.local_endpoint().port();
  }

  // Peeking waits for a datagram without taking it.
  void start() {
    socket_.async_receive(asio::buffer(buffer_, 1), udp::socket::message_peek,
                          [this](const ErrorCode& error, std::size_t) {
                            if (error == asio::error::operation_aborted) return;
                            receive();
                            start();
                          });
  }

 private:
  struct Control {
    alignas(cmsghdr) std::array<char, 128> bytes{};
  };

  static msghdr message_for(udp::endpoint& remote, iovec& data, Control& control) {
    return {.msg_name = remote.data(),
            .msg_namelen = static_cast<socklen_t>(remote.capacity()),
            .msg_iov = &data,
            .msg_iovlen = 1,
            .msg_control = control.bytes.data(),
            .msg_controllen = control.bytes.size()};
  }

  template <class Info>
  static Info info_in(const cmsghdr* header) {
    Info info{};
    std::memcpy(&info, CMSG_DATA(header), sizeof info);
    return info;
  }

  template <class Info>
  static void put_info(msghdr& message, int level, int type, const Info& info) {
    cmsghdr* header = CMSG_FIRSTHDR(&message);
    *header = {.cmsg_len = CMSG_LEN(sizeof info), .cmsg_level = level, .cmsg_type = type};
    std::memcpy(CMSG_DATA(header), &info, sizeof info);
    message.msg_controllen = CMSG_SPACE(sizeof info);
  }

  void receive() {
    Peer peer;
    iovec data{buffer_.data(), buffer_.size()};
    Control control;
    msghdr message = message_for(peer.remote, data, control);
    const ssize_t size = recvmsg(socket_.native_handle(), &message, 0);
    if (size < 0) return;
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
    take_datagram({buffer_.data(), static_cast<std::size_t>(size)}, peer);
  }

  void send(ByteView bytes, const Peer& peer) override {
    udp::endpoint remote = peer.remote;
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
    sendmsg(socket_.native_handle(), &message, 0);  // it may be lost, as any datagram
  }

  udp::socket socket_;
  std::array<std::uint8_t, 2048> buffer_{};
};

}  // namespace

std::unique_ptr<Transport> open_udp(asio::io_context& loop, const TransportSpec& spec,
                                    Responder& responder) {
  return std::make_unique<SingleChannel<UdpChannel>>(loop, spec, responder);
}

}  // namespace zonetwin::bus
