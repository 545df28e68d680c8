#include "bus_emulators/profinet/ip_host.hpp"

namespace zonetwin::bus::profinet {
namespace {

enum IpProtocol { icmp_protocol = 1, udp_protocol = 17 };
enum ArpOperation { arp_request = 1, arp_reply = 2 };

// Ethernet and IPv4, and the lengths of their addresses.
constexpr std::array<std::uint8_t, 6> arp_prefix{0, 1, 8, 0, 6, 4};
constexpr std::size_t ip_header_size = 20;
constexpr std::size_t udp_header_size = 8;

int checksum(ByteView bytes) {
  std::uint32_t sum = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) sum += bytes[i] << (i % 2 == 0 ? 8 : 0);
  while (sum > 0xFFFF) sum = (sum & 0xFFFFU) + (sum >> 16U);
  return static_cast<int>(~sum & 0xFFFFU);
}

void put_word(Bytes& bytes, std::size_t at, int word) {
  bytes[at] = word >> 8;
  bytes[at + 1] = word & 0xFF;
}

void send_arp(const StationState& station, ArpOperation operation, const Mac& to, std::uint32_t ip,
              Outbox& out) {
  Writer arp;
  arp.bytes(arp_prefix).u16(operation).bytes(station.setup.mac).u32(station.settings.ip.address);
  arp.bytes(to == broadcast ? Mac() : to).u32(ip);
  out.frames.push_back(ethernet_frame(to, station.setup.mac, arp_type, arp.result()));
}

void send_ip(const StationState& station, const Peer& peer, IpProtocol carried, ByteView payload,
             Outbox& out) {
  constexpr int do_not_fragment = 0x4000;
  Writer header;
  header.u16(0x4500).u16(ip_header_size + payload.size()).u16(0).u16(do_not_fragment);
  header.u8(64).u8(carried).u16(0).u32(station.settings.ip.address).u32(peer.ip);
  Bytes packet = header.result();
  put_word(packet, 10, checksum(packet));
  append(packet, payload);
  out.frames.push_back(ethernet_frame(peer.mac, station.setup.mac, ipv4_type, packet));
}

void answer_ping(const StationState& station, const Peer& peer, ByteView message, Outbox& out) {
  constexpr int echo_request = 0x0800;
  if (message.size() < 8 || word_at(message, 0) != echo_request || checksum(message) != 0) return;
  Bytes echo = Writer().u32(0).bytes(message.subspan(4)).result();
  put_word(echo, 2, checksum(echo));
  send_ip(station, peer, icmp_protocol, echo, out);
}

}  // namespace

void answer_arp(const StationState& station, const EthernetFrame& frame, Outbox& out) {
  Reader arp(frame.payload);
  if (!std::ranges::equal(arp.take(arp_prefix.size()), arp_prefix) || arp.u16() != arp_request)
    return;
  const Mac asker = arp.array<Mac>();
  const std::uint32_t asker_ip = arp.u32();
  arp.array<Mac>();
  const std::uint32_t wanted = arp.u32();
  // Two stations with one address must not answer each other's announcements.
  if (wanted != 0 && wanted == station.settings.ip.address && asker_ip != wanted)
    send_arp(station, arp_reply, asker, asker_ip, out);
}

void announce_ip(const StationState& station, Outbox& out) {
  const std::uint32_t address = station.settings.ip.address;
  if (address != 0) send_arp(station, arp_request, broadcast, address, out);
}

std::optional<Datagram> receive_ip(const StationState& station, const EthernetFrame& frame,
                                   Outbox& out) {
  Reader ip(frame.payload);
  const int first = ip.u16() >> 8;
  const std::size_t header_size = 4 * (first & 0x0F);
  const std::size_t size = ip.u16();
  const bool is_fragment = (ip.u32() & 0x3FFFU) != 0;
  const int carried = ip.u16() & 0xFF;
  ip.u16();
  Peer peer{frame.from, ip.u32()};
  const std::uint32_t to = ip.u32();
  if (to == 0 || to != station.settings.ip.address || first >> 4 != 4 || is_fragment ||
      header_size < ip_header_size || size < header_size || size > frame.payload.size() ||
      checksum(frame.payload.first(header_size)) != 0)
    return std::nullopt;

  Reader udp(frame.payload.subspan(header_size, size - header_size));
  if (carried == icmp_protocol) answer_ping(station, peer, udp.rest(), out);
  peer.port = udp.u16();
  peer.own_port = udp.u16();
  const std::size_t length = udp.u16();
  udp.u16();  // The checksum, which a virtual interface leaves unfinished.
  if (carried != udp_protocol || length < udp_header_size) return std::nullopt;
  const ByteView payload = udp.take(length - udp_header_size);
  return udp.ok() ? std::optional(Datagram{peer, payload}) : std::nullopt;
}

void send_udp(const StationState& station, const Peer& peer, ByteView payload, Outbox& out) {
  const std::size_t length = udp_header_size + payload.size();
  Bytes udp = Writer().u16(peer.own_port).u16(peer.port).u16(length).u16(0).bytes(payload).result();
  Writer summed;
  summed.u32(station.settings.ip.address).u32(peer.ip).u16(udp_protocol).u16(length).bytes(udp);
  const int sum = checksum(summed.result());
  put_word(udp, 6, sum == 0 ? 0xFFFF : sum);
  send_ip(station, peer, udp_protocol, udp, out);
}

}  // namespace zonetwin::bus::profinet
