// As much of ARP, IPv4, ping and UDP as a station needs. It only ever sends to those who have
// called, through the MAC address that they called from, so it needs no table and no routes.
#pragma once

#include "bus_emulators/profinet/ethernet.hpp"
#include "bus_emulators/profinet/station_state.hpp"

namespace zonetwin::bus::profinet {

struct Peer {
  Mac mac{};
  std::uint32_t ip = 0;
  int port = 0;
  int own_port = 0;
};

struct Datagram {
  Peer peer;
  ByteView payload;
};

void answer_arp(const StationState& station, const EthernetFrame& frame, Outbox& out);
// Tells the network of a new address.
void announce_ip(const StationState& station, Outbox& out);

// Answers a ping, and gives a UDP datagram for this station. IP fragments are dropped.
std::optional<Datagram> receive_ip(const StationState& station, const EthernetFrame& frame,
                                   Outbox& out);
void send_udp(const StationState& station, const Peer& peer, ByteView payload, Outbox& out);

}  // namespace zonetwin::bus::profinet
