#include "bus_emulators/profinet/relation.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::profinet {
namespace {

constexpr int control_operation = 4;
constexpr int calling_port = 49153;
constexpr int most_calls = 4;
constexpr std::chrono::seconds call_patience(2);
// Lets the controller deal with the answer to PrmEnd first.
constexpr std::chrono::milliseconds call_pause(10);

}  // namespace

Bytes control_block(int type, const ConnectRequest& request, ControlCommand command) {
  const auto fill = [&](Writer& block) {
    block.u16(0).uuid(request.id).u16(request.session_key).u16(0).u16(command).u16(0);
  };
  return Writer().block(type, fill).result();
}

Relation::Relation(const StationState& station, ConnectRequest request, const Peer& peer,
                   ByteOrder order, const Uuid& activity, Time now)
    : request_(std::move(request)),
      controller_{peer.mac, peer.ip, rpc_port, calling_port},
      call_{.flags = idempotent,
            .order = order,
            .object = request_.object,
            .interface_id = controller_interface,
            .activity = activity,
            .operation = control_operation},
      alarms_(request_, station.setup.mac),
      phase_(request_.is_for_records ? Phase::ready : Phase::parameters),
      heard_(now) {
  if (request_.is_for_records) return;
  modules_ = check_modules(station.catalogue(), request_.expected);
  provider_.emplace(request_, station.setup.mac, now);
}

Bytes Relation::acceptance(const StationState& station) const {
  Writer blocks;
  blocks.block(0x8101, [&](Writer& block) {
    block.u16(request_.type).uuid(request_.id).u16(request_.session_key);
    block.bytes(station.setup.mac).u16(realtime_type);
  });
  if (provider_) {
    for (const bool is_output : {request_.output_came_first, !request_.output_came_first}) {
      const IoCr& cr = is_output ? request_.output : request_.input;
      blocks.block(0x8102,
                   [&](Writer& block) { block.u16(cr.type).u16(cr.reference).u16(cr.frame_id); });
    }
    blocks.block(0x8103,
                 [](Writer& block) { block.u16(1).u16(own_alarm_reference).u16(longest_alarm); });
  }
  blocks.bytes(modules_.diff);
  const std::string& name = station.settings.name;
  if (request_.is_advanced)
    blocks.block(0x8106, [&](Writer& block) { block.u16(name.size()).text(name).align(4); });
  return blocks.result();
}

void Relation::end_parameters(Time now) {
  phase_ = Phase::calling;
  provider_.value().validate(modules_);
  // A frame with the good states comes first.
  call_at_ = std::max(provider_.value().deadline(), now + call_pause);
}

void Relation::call_ready(const StationState& station, Time now, Outbox& out) {
  if (calls_++ == most_calls)
    return abort(ready_unanswered, "the controller does not answer ApplicationReady", out);
  Bytes blocks = control_block(0x0112, request_, application_ready);
  append(blocks, modules_.diff);
  const auto room = static_cast<std::uint32_t>(std::max(blocks.size(), fragment_size - 20));
  const Bytes body = write_arguments({room, blocks}, room, call_.order);
  for (int number = 0; number < fragment_count(body); ++number, ++call_.serial)
    send_udp(station, controller_, rpc_fragment(call_, body, number), out);
  out.tell({}, body, {"", "ApplicationReady"});
  call_at_ = now + call_patience;
}

void Relation::receive_answer(const RpcPacket& packet, Outbox& out) {
  const RpcType type = packet.header.type;
  const bool is_final =
      type == RpcType::response || type == RpcType::fault || type == RpcType::reject;
  if (phase_ != Phase::calling || packet.header.activity != call_.activity || !is_final) return;
  const std::optional<Arguments> answer = read_arguments(packet.body, packet.header.order);
  if (type != RpcType::response || !answer || answer->first != 0)
    return abort(ready_unanswered, "the controller refuses ApplicationReady", out);
  out.tell(packet.body, {}, {"ApplicationReady is confirmed", "ready for data"});
  phase_ = Phase::ready;
  call_at_ = never;
}

void Relation::receive_realtime(const EthernetFrame& frame, Time now, Outbox& out) {
  if (!provider_) return;
  const int id = Reader(frame.payload).u16();
  if (id == high_alarm_id || id == low_alarm_id) {
    const std::optional<Status> reason = alarms_.receive(frame, now, out);
    if (!reason) return;
    provider_->check_gap(now, out);
    const bool is_watchdog = *reason == failure(alarm_service, in_protocol, watchdog_expired);
    out.tell(
        frame.whole, {},
        {fmt::format("abort, {:08X}{}", *reason, is_watchdog ? ": the PLC's watchdog ran out" : ""),
         "disconnected"});
    phase_ = Phase::ended;
    return;
  }
  const bool ran = consumer_.plc_runs();
  const std::optional<ByteView> data = consumer_.receive(request_, frame, now);
  if (!data || phase_ != Phase::ready) return;
  if (ran != consumer_.plc_runs())
    out.tell(frame.whole, {},
             {ran ? "the PLC is in STOP" : "the PLC runs",
              ran ? "its outputs count as zeros" : "its outputs count"});
  if (modules_.carries_image) out.images.push_back(consumer_.image_in(request_, modules_, *data));
}

void Relation::set_input(ByteView image) {
  if (provider_) provider_->set_image(request_, modules_, image);
}

void Relation::poll(const StationState& station, Time now, Outbox& out) {
  if (provider_) provider_->poll(now, out);
  if (now >= consumer_.deadline())
    return abort(watchdog_expired, "the controller's frames have ceased", out);
  if (!exchanges_data() && now >= heard_ + request_.timeout)
    return abort(start_up_timed_out, "the controller has fallen silent", out);
  if (!alarms_.poll(now, out))
    return abort(alarm_unanswered, "an alarm frame is not acknowledged", out);
  if (now >= call_at_) call_ready(station, now, out);
}

Time Relation::deadline() const {
  return std::min({provider_ ? provider_->deadline() : never, consumer_.deadline(),
                   alarms_.deadline(), call_at_,
                   exchanges_data() ? never : heard_ + request_.timeout});
}

void Relation::abort(AbortCause cause, std::string_view why, Outbox& out) {
  phase_ = Phase::ended;
  if (!provider_) return;
  out.frames.push_back(alarms_.abort_frame(cause));
  out.tell({}, out.frames.back(), {"", fmt::format("abort: {}", why)});
}

}  // namespace zonetwin::bus::profinet
