// Ethernet frames, with or without a VLAN tag.
#pragma once

#include "bus_emulators/profinet/addresses.hpp"
#include "bus_emulators/profinet/codec.hpp"

namespace zonetwin::bus::profinet {

enum EtherType {
  ipv4_type = 0x0800,
  arp_type = 0x0806,
  realtime_type = 0x8892,
  lldp_type = 0x88CC
};

inline constexpr Mac broadcast{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
inline constexpr std::size_t most_payload = 1500;

struct EthernetFrame {
  Mac to;
  Mac from;
  int type;
  ByteView payload;  // with any padding
  ByteView whole;
};

std::optional<EthernetFrame> read_ethernet(ByteView frame);

// It is padded to the least length. `tag` has the priority and the VLAN id.
Bytes ethernet_frame(const Mac& to, const Mac& from, int type, ByteView payload,
                     std::optional<int> tag = {});

}  // namespace zonetwin::bus::profinet
