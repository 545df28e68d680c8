#include "bus_emulators/profinet/rpc_packet.hpp"

namespace zonetwin::bus::profinet {
namespace {

constexpr int rpc_version = 4;
constexpr int little_endian_mark = 0x10;
constexpr std::uint32_t no_hints = 0xFFFFFFFF;

}  // namespace

std::optional<RpcPacket> read_rpc(ByteView datagram) {
  if (datagram.size() < 8 || datagram[0] != rpc_version) return std::nullopt;
  RpcHeader header{static_cast<RpcType>(datagram[1] & 0x1F), datagram[2],
                   (datagram[4] & little_endian_mark) != 0 ? ByteOrder::little : ByteOrder::big};
  Reader reader(datagram.subspan(8), header.order);
  header.object = reader.uuid();
  header.interface_id = reader.uuid();
  header.activity = reader.uuid();
  header.boot_time = reader.u32();
  header.interface_version = reader.u32();
  header.sequence = reader.u32();
  header.operation = reader.u16();
  reader.u32();
  const int size = reader.u16();
  header.fragment_number = reader.u16();
  reader.u8();
  header.serial = datagram[7] << 8 | reader.u8();
  const ByteView body = reader.take(size);
  return reader.ok() ? std::optional(RpcPacket{header, body}) : std::nullopt;
}

Bytes rpc_packet(const RpcHeader& header, ByteView body) {
  Writer packet(header.order);
  packet.u8(rpc_version).u8(static_cast<int>(header.type)).u8(header.flags).u8(0);
  packet.u8(header.order == ByteOrder::little ? little_endian_mark : 0)
      .u16(0)
      .u8(header.serial >> 8);
  packet.uuid(header.object).uuid(header.interface_id).uuid(header.activity);
  packet.u32(header.boot_time).u32(header.interface_version).u32(header.sequence);
  packet.u16(header.operation).u32(no_hints).u16(body.size()).u16(header.fragment_number);
  return packet.u8(0).u8(header.serial).bytes(body).result();
}

int fragment_count(ByteView body) {
  return std::max(static_cast<int>((body.size() + fragment_size - 1) / fragment_size), 1);
}

Bytes rpc_fragment(RpcHeader header, ByteView body, int number) {
  const int count = fragment_count(body);
  if (count > 1) {
    header.flags = (header.flags & ~no_fack) | fragment;
    if (number == count - 1) header.flags |= last_fragment | no_fack;
  }
  header.fragment_number = number;
  const ByteView rest = body.subspan(number * fragment_size);
  return rpc_packet(header, rest.first(std::min(rest.size(), fragment_size)));
}

Uuid object_uuid(int instance, int device_id, int vendor_id) {
  Writer uuid;
  uuid.bytes(ByteView(pnio_interface(0)).first(10)).u16(instance).u16(device_id).u16(vendor_id);
  return Reader(uuid.result()).uuid();
}

std::optional<Arguments> read_arguments(ByteView body, ByteOrder order) {
  Reader reader(body, order);
  const std::uint32_t first = reader.u32();
  const std::uint32_t length = reader.u32();
  reader.take(12);  // the array's room, offset and length
  const ByteView blocks = reader.take(length);
  return reader.ok() ? std::optional(Arguments{first, blocks}) : std::nullopt;
}

Bytes write_arguments(const Arguments& arguments, std::uint32_t room, ByteOrder order) {
  const auto length = static_cast<std::uint32_t>(arguments.blocks.size());
  Writer body(order);
  body.u32(arguments.first).u32(length).u32(std::max(room, length)).u32(0).u32(length);
  return body.bytes(arguments.blocks).result();
}

}  // namespace zonetwin::bus::profinet
