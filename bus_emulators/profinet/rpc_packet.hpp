// The packets of connectionless DCE/RPC. Each names its own byte order.
#pragma once

#include "bus_emulators/profinet/codec.hpp"

namespace zonetwin::bus::profinet {

inline constexpr int rpc_port = 34964;
inline constexpr std::size_t fragment_size = 1384;

enum class RpcType : std::uint8_t {
  request,
  ping,
  response,
  fault,
  working,
  nocall,
  reject,
  fack = 9
};
enum RpcFlag { last_fragment = 0x02, fragment = 0x04, no_fack = 0x08, idempotent = 0x20 };

struct RpcHeader {
  RpcType type = RpcType::request;
  int flags = 0;
  ByteOrder order = ByteOrder::big;
  Uuid object{};
  Uuid interface_id{};
  Uuid activity{};
  std::uint32_t boot_time = 0;
  std::uint32_t interface_version = 1;
  std::uint32_t sequence = 0;
  int operation = 0;
  int fragment_number = 0;
  int serial = 0;  // counts what one side has sent in a call
};

struct RpcPacket {
  RpcHeader header;
  ByteView body;
};

std::optional<RpcPacket> read_rpc(ByteView datagram);
Bytes rpc_packet(const RpcHeader& header, ByteView body);

int fragment_count(ByteView body);
// A body that fits one packet is not marked as a fragment. The last one asks for no Fack.
Bytes rpc_fragment(RpcHeader header, ByteView body, int number);

// dea0000N-6c97-11d1-8271-00a02442df7d
constexpr Uuid pnio_interface(std::uint8_t number) {
  return {0xDE, 0xA0, 0x00, number, 0x6C, 0x97, 0x11, 0xD1,
          0x82, 0x71, 0x00, 0xA0,   0x24, 0x42, 0xDF, 0x7D};
}
inline constexpr Uuid device_interface = pnio_interface(1);
inline constexpr Uuid controller_interface = pnio_interface(2);

Uuid object_uuid(int instance, int device_id, int vendor_id);

// What PROFINET's calls and their answers hold: a number, and then blocks.
struct Arguments {
  std::uint32_t first;  // of a call, the room for the answer; of an answer, its status
  ByteView blocks;
};

std::optional<Arguments> read_arguments(ByteView body, ByteOrder order);
Bytes write_arguments(const Arguments& arguments, std::uint32_t room, ByteOrder order);

}  // namespace zonetwin::bus::profinet
