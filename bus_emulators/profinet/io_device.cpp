#include "bus_emulators/profinet/io_device.hpp"

#include "bus_emulators/profinet/endpoint_mapper.hpp"
#include "bus_emulators/profinet/lldp.hpp"

namespace zonetwin::bus::profinet {

IoDevice::IoDevice(Setup setup, Time now)
    : station_(std::move(setup)),
      rpc_(1 + std::chrono::duration_cast<std::chrono::seconds>(now).count()),
      lldp_at_(now) {}

void IoDevice::receive(const EthernetFrame& frame, Time now, Outbox& out) {
  if (frame.type == arp_type) return answer_arp(station_, frame, out);
  if (frame.type == lldp_type) return receive_lldp(station_, frame, now);
  if (frame.type == ipv4_type) {
    if (const auto datagram = receive_ip(station_, frame, out)) receive_rpc(*datagram, now, out);
    return;
  }
  if (frame.type != realtime_type) return;
  const int id = Reader(frame.payload).u16();
  if (id == identify_id || id == get_set_id) return receive_dcp(frame, now, out);
  if (!is_group(frame.to)) manager_.receive_realtime(frame, now, out);
}

void IoDevice::receive_dcp(const EthernetFrame& frame, Time now, Outbox& out) {
  const Settings before = station_.settings;
  if (dcp_.receive(station_, frame, has_controller(), now, out) == Dcp::Effect::ends_relations)
    manager_.abort_all(name_changed, "the station was renamed or reset", out);
  if (station_.settings != before) lldp_at_ = now;
}

void IoDevice::receive_rpc(const Datagram& datagram, Time now, Outbox& out) {
  const std::optional<RpcPacket> packet = read_rpc(datagram.payload);
  if (!packet) return;
  manager_.receive_answer(*packet, out);
  if (datagram.peer.own_port != rpc_port) return;
  const auto service = [&](const RpcPacket& call) {
    const Uuid& wanted = call.header.interface_id;
    return wanted == device_interface   ? manager_.serve(station_, datagram.peer, call, now, out)
           : wanted == mapper_interface ? map_endpoints(station_, call)
                                        : rejection(call.header, false);
  };
  rpc_.receive(station_, datagram.peer, *packet, now, service, out);
}

void IoDevice::poll(Time now, Outbox& out) {
  manager_.poll(station_, now, out);
  dcp_.poll(now, out);
  rpc_.poll(station_, now, out);
  if (station_.signal_until.value_or(never) <= now) station_.signal_until.reset();
  if (station_.neighbour && station_.neighbour->until <= now) station_.neighbour.reset();
  if (now < lldp_at_) return;
  lldp_at_ = now + lldp_period;
  out.frames.push_back(lldp_frame(station_));
  const std::uint32_t ip = station_.settings.ip.address;
  if (std::exchange(announced_ip_, ip) != ip) announce_ip(station_, out);
}

Time IoDevice::deadline() const {
  return std::min({manager_.deadline(), dcp_.deadline(), rpc_.deadline(), lldp_at_,
                   station_.signal_until.value_or(never),
                   station_.neighbour ? station_.neighbour->until : never});
}

int IoDevice::connection() const {
  const Relation* relation = manager_.controller();
  const bool exchanges =
      relation != nullptr && relation->exchanges_data() && relation->modules().carries_image;
  return exchanges ? manager_.connects() : 0;
}

std::string_view IoDevice::state_in_words() const {
  const Relation* relation = manager_.controller();
  if (relation == nullptr)
    return station_.settings.name.empty()      ? "no name"
           : station_.settings.ip.address == 0 ? "no address"
                                               : "waiting";
  if (!relation->modules().carries_image) return "wrong modules";
  if (!relation->exchanges_data()) return "starting";
  return relation->plc_runs() ? "data exchange" : "PLC in STOP";
}

}  // namespace zonetwin::bus::profinet
