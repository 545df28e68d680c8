#include "bus_emulators/profinet/lldp.hpp"

#include <fmt/format.h>

namespace zonetwin::bus::profinet {
namespace {

enum TlvType { end_tlv, chassis_tlv, port_tlv, lifetime_tlv, management_tlv = 8, vendor_tlv = 127 };

constexpr Mac lldp_group{0x01, 0x80, 0xC2, 0x00, 0x00, 0x0E};
constexpr int local_name = 7;
constexpr std::uint32_t profinet_oui = 0x000ECF00;  // and a subtype
constexpr std::uint32_t ieee_802_3_oui = 0x00120F00;

}  // namespace

std::string port_name(int number) { return fmt::format("port-{:03}", number); }

Bytes lldp_frame(const StationState& station) {
  const Mac& mac = station.setup.mac;
  const Settings& settings = station.settings;
  const std::string name =
      settings.name.empty() ? fmt::format("{:02X}", fmt::join(mac, "-")) : settings.name;
  Writer unit;
  const auto add = [&](TlvType type, const Writer& value) {
    unit.u16(type << 9 | value.size()).bytes(value.result());
  };
  add(chassis_tlv, Writer().u8(local_name).text(name));
  add(port_tlv,
      Writer().u8(local_name).text(port_name(1)).text(station.port_id_has_name ? "." + name : ""));
  add(lifetime_tlv, Writer().u16(4 * lldp_period.count()));
  Writer address;
  settings.ip.address != 0 ? address.u8(5).u8(1).u32(settings.ip.address)
                           : address.u8(7).u8(6).bytes(mac);
  add(management_tlv, address.u8(2).u32(1).u8(0));          // interface 1, without an object id
  add(vendor_tlv, Writer().u32(profinet_oui | 2U).u32(0));  // the port has no IRT
  add(vendor_tlv, Writer().u32(profinet_oui | 5U).bytes(mac));
  add(vendor_tlv, Writer().u32(ieee_802_3_oui | 1U).u8(3).u16(0x6C00).u16(mau_type));
  add(end_tlv, Writer());
  return ethernet_frame(lldp_group, port_mac(mac), lldp_type, unit.result());
}

void receive_lldp(StationState& station, const EthernetFrame& frame, Time now) {
  constexpr std::size_t longest_id = 255;
  Neighbour neighbour{.mac = frame.from};
  Reader reader(frame.payload);
  for (int header = reader.u16(); header != 0; header = reader.u16()) {
    Reader value(reader.take(header & 0x1FF));
    const int type = header >> 9;
    if (type == lifetime_tlv) neighbour.until = now + std::chrono::seconds(value.u16());
    if (type != chassis_tlv && type != port_tlv) continue;
    value.u8();
    (type == port_tlv ? neighbour.port : neighbour.chassis) =
        as_text(value.rest()).substr(0, longest_id);
  }
  if (!neighbour.port.empty() && !neighbour.chassis.empty()) station.neighbour = neighbour;
}

std::string alias_name(const Neighbour& neighbour) {
  const bool has_name = neighbour.port.find('.') != std::string::npos;
  return has_name ? neighbour.port : neighbour.port + "." + neighbour.chassis;
}

}  // namespace zonetwin::bus::profinet
