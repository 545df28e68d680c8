#include "bus_emulators/profinet/endpoint_mapper.hpp"

namespace zonetwin::bus::profinet {
namespace {

enum MapperOperation { lookup_operation = 2, free_handle_operation = 4 };

constexpr Uuid ndr_syntax{0x8A, 0x88, 0x5D, 0x04, 0x1C, 0xEB, 0x11, 0xC9,
                          0x9F, 0xE8, 0x08, 0x00, 0x2B, 0x10, 0x48, 0x60};

// The protocols that lead to the device's interface. Its lengths are little-endian in any packet.
Bytes tower_of(const StationState& station) {
  Writer tower(ByteOrder::little);
  tower.u16(5);
  tower.u16(19).u8(0x0D).uuid(device_interface).u16(1).u16(2).u16(0);
  tower.u16(19).u8(0x0D).uuid(ndr_syntax).u16(2).u16(2).u16(0);
  tower.u16(1).u8(0x0A).u16(2).u16(0);  // connectionless RPC
  tower.u16(1).u8(0x08).u16(2).bytes(Writer().u16(rpc_port).result());
  tower.u16(1).u8(0x09).u16(4).bytes(Writer().u32(station.settings.ip.address).result());
  return tower.result();
}

void add_entry(Writer& body, const StationState& station) {
  const Catalogue& catalogue = station.catalogue();
  Writer annotation;  // in fixed columns, which end with the hardware's and the software's version
  annotation.text(catalogue.product, 25).text(" ").text(catalogue.order_number, 20);
  annotation.text("     1 V  1  0  0").u8(0);
  const Bytes tower = tower_of(station);
  body.uuid(object_uuid(catalogue.instance, catalogue.device_id, catalogue.vendor_id));
  body.u32(3).u32(0).u32(annotation.size()).bytes(annotation.result()).align(4);
  body.u32(tower.size()).u32(tower.size()).bytes(tower).align(4);
}

}  // namespace

RpcAnswer map_endpoints(const StationState& station, const RpcPacket& call) {
  constexpr std::uint32_t no_more_entries = 0x16C9A0D6;
  Writer body(call.header.order);
  if (call.header.operation == free_handle_operation)
    return {body.zeros(24).result(), {"end of a lookup", "done"}};
  if (call.header.operation != lookup_operation) return rejection(call.header, true);

  Reader request(call.body, call.header.order);
  request.u32();                             // what to match by; there is only one entry
  if (request.u32() != 0) request.uuid();    // the object
  if (request.u32() != 0) request.take(20);  // the interface and its version
  request.take(8);
  const bool is_first = is_zero(request.uuid());
  const std::uint32_t room = std::max(request.u32(), 1U);
  const int count = is_first ? 1 : 0;
  // Any handle but zeros leads to the end of the list.
  body.u32(0).uuid(is_first ? call.header.activity : Uuid()).u32(count).u32(room).u32(0).u32(count);
  if (is_first) add_entry(body, station);
  body.u32(is_first ? 0 : no_more_entries);
  return {body.result(),
          {"lookup of endpoints", is_first ? station.catalogue().product : "no more"}};
}

}  // namespace zonetwin::bus::profinet
