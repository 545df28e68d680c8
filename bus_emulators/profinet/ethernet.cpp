#include "bus_emulators/profinet/ethernet.hpp"

namespace zonetwin::bus::profinet {
namespace {

constexpr int vlan_type = 0x8100;
constexpr std::size_t least_frame = 60;

}  // namespace

std::optional<EthernetFrame> read_ethernet(ByteView frame) {
  Reader reader(frame);
  EthernetFrame read{reader.array<Mac>(), reader.array<Mac>(), reader.u16(), {}, frame};
  if (read.type == vlan_type) {
    reader.u16();
    read.type = reader.u16();
  }
  read.payload = reader.rest();
  if (!reader.ok() || is_group(read.from) || read.payload.size() > most_payload)
    return std::nullopt;
  return read;
}

Bytes ethernet_frame(const Mac& to, const Mac& from, int type, ByteView payload,
                     std::optional<int> tag) {
  Bytes frame;
  frame.reserve(least_frame + payload.size());
  append(frame, to);
  append(frame, from);
  if (tag) {
    append_word(frame, vlan_type);
    append_word(frame, *tag);
  }
  append_word(frame, type);
  append(frame, payload);
  frame.resize(std::max(frame.size(), least_frame));
  return frame;
}

}  // namespace zonetwin::bus::profinet
