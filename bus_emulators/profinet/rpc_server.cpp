#include "bus_emulators/profinet/rpc_server.hpp"

#include <fmt/core.h>

namespace zonetwin::bus::profinet {
namespace {

// A fragment waits for the Fack of the one before, since some PLCs have room for only one. Without
// a Fack it leaves after this time, and the caller can ask for what it has missed.
constexpr std::chrono::milliseconds fack_patience(200);
constexpr std::chrono::seconds activity_lifetime(120);

}  // namespace

RpcAnswer rejection(const RpcHeader& call, bool knows_interface) {
  constexpr std::uint32_t unknown_operation = 0x1C010002;
  constexpr std::uint32_t unknown_interface = 0x1C010003;
  return {Writer(call.order).u32(knows_interface ? unknown_operation : unknown_interface).result(),
          {knows_interface ? fmt::format("RPC operation {}", call.operation)
                           : "an unknown RPC interface",
           "refused"},
          RpcType::reject};
}

RpcHeader RpcServer::reply_header(RpcHeader call, RpcType type) const {
  call.type = type;
  call.flags = type == RpcType::response ? idempotent | no_fack : 0;
  call.boot_time = boot_time_;
  call.fragment_number = call.serial = 0;
  return call;
}

RpcServer::Call& RpcServer::begin(const RpcHeader& header) {
  if (calls_.size() == most_activities && !calls_.contains(header.activity))
    calls_.erase(
        std::ranges::min_element(calls_, {}, [](const auto& entry) { return entry.second.heard; }));
  return calls_[header.activity] = {header};
}

void RpcServer::receive(const StationState& station, const Peer& peer, const RpcPacket& packet,
                        Time now, const Service& service, Outbox& out) {
  std::erase_if(calls_,
                [&](const auto& entry) { return now - entry.second.heard > activity_lifetime; });
  const RpcHeader& header = packet.header;
  const auto known = calls_.find(header.activity);
  Call* call = known == calls_.end() ? nullptr : &known->second;
  if (call != nullptr && header.sequence < call->header.sequence) return;
  if (call != nullptr && header.sequence != call->header.sequence) call = nullptr;
  const bool is_fragment = (header.flags & fragment) != 0;
  if (header.type == RpcType::request && call != nullptr && !is_fragment &&
      !std::ranges::equal(packet.body, call->request))
    call = nullptr;
  if (header.type == RpcType::request && call == nullptr) call = &begin(header);
  if (call != nullptr) std::tie(call->peer, call->heard) = std::pair(peer, now);
  const bool is_answered = call != nullptr && call->answer;

  if (header.type == RpcType::ping && !is_answered)
    return send_udp(station, peer, rpc_packet(reply_header(header, RpcType::nocall), {}), out);
  if (call == nullptr) return;
  if (header.type == RpcType::fack && is_answered) {
    // 0xFFFF says that none has come.
    const int received = (header.fragment_number + 1) & 0xFFFF;
    call->acknowledged = std::clamp(received, call->acknowledged, call->sent);
    if (call->acknowledged < fragment_count(call->answer->body))
      send_answer(station, *call, call->acknowledged, now, out);
    return;
  }
  if (header.type != RpcType::request && header.type != RpcType::ping) return;
  if (is_answered) {
    const int count = fragment_count(call->answer->body);
    return send_answer(station, *call, call->acknowledged % count, now, out);
  }
  if (!is_fragment) call->request.assign(packet.body.begin(), packet.body.end());
  if (is_fragment && !gather(station, *call, packet, out)) return;
  call->answer = service({call->header, call->request});
  out.tell(call->request, call->answer->body, call->answer->words);
  send_answer(station, *call, 0, now, out);
}

// Gives whether the request is whole now.
bool RpcServer::gather(const StationState& station, Call& call, const RpcPacket& packet,
                       Outbox& out) const {
  const RpcHeader& header = packet.header;
  if (header.fragment_number >= most_fragments) return false;
  call.fragments[header.fragment_number].assign(packet.body.begin(), packet.body.end());
  if ((header.flags & last_fragment) != 0) call.fragment_total = header.fragment_number + 1;
  int in_a_row = 0;
  while (call.fragments.contains(in_a_row)) ++in_a_row;
  if ((header.flags & no_fack) == 0) {
    constexpr int window = 1;
    constexpr int largest_packet = 80 + fragment_size;
    RpcHeader fack = reply_header(header, RpcType::fack);
    fack.fragment_number = (in_a_row - 1) & 0xFFFF;
    Writer body(header.order);
    body.u8(1).u8(0).u16(window).u32(largest_packet).u32(largest_packet).u16(header.serial).u16(0);
    send_udp(station, call.peer, rpc_packet(fack, body.u32(0).result()), out);
  }
  if (!call.fragment_total || in_a_row < *call.fragment_total) return false;
  for (int i = 0; i < *call.fragment_total; ++i) append(call.request, call.fragments[i]);
  call.fragments.clear();
  return true;
}

void RpcServer::send_answer(const StationState& station, Call& call, int number, Time now,
                            Outbox& out) const {
  const RpcAnswer& answer = call.answer.value();
  RpcHeader header = reply_header(call.header, answer.type);
  header.serial = call.serial;
  call.serial = (call.serial + 1) & 0xFFFF;
  send_udp(station, call.peer, rpc_fragment(header, answer.body, number), out);
  call.sent = number + 1;
  call.acknowledged = std::min(call.acknowledged, number);
  call.go_on_at = call.sent < fragment_count(answer.body) ? now + fack_patience : never;
}

void RpcServer::poll(const StationState& station, Time now, Outbox& out) {
  for (auto& [activity, call] : calls_) {
    if (call.go_on_at <= now) send_answer(station, call, call.sent, now, out);
  }
}

Time RpcServer::deadline() const {
  Time first = never;
  for (const auto& [activity, call] : calls_) first = std::min(first, call.go_on_at);
  return first;
}

}  // namespace zonetwin::bus::profinet
