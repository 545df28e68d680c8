#include "bus_emulators/profinet/context_manager.hpp"

#include <fmt/core.h>

#include "bus_emulators/profinet/dcp_options.hpp"

namespace zonetwin::bus::profinet {
namespace {

enum Operation {
  connect_call,
  release_call,
  read_call,
  write_call,
  control_call,
  implicit_read_call
};

constexpr std::array<Service, 6> services{connect_service, release_service, read_service,
                                          write_service,   control_service, read_service};

CallResult refused(std::string call, Status status, std::string_view cause) {
  return {{std::move(call), fmt::format("refused: {}", cause)}, status};
}

// Of the time and the MAC address, as a UUID of version 1 is.
Uuid new_activity(const Mac& mac, Time now) {
  const auto count = static_cast<std::uint64_t>(now.count());
  Writer uuid;
  uuid.u32(count & 0xFFFFFFFFU)
      .u16(count >> 32U)
      .u16(0x1000U | (count >> 48U & 0x0FFFU))
      .u16(0x8000)
      .bytes(mac);
  return Reader(uuid.result()).uuid();
}

}  // namespace

RpcAnswer ContextManager::serve(StationState& station, const Peer& peer, const RpcPacket& call,
                                Time now, Outbox& out) {
  const int operation = call.header.operation;
  if (operation >= std::ssize(services)) return rejection(call.header, true);
  const Service service = services[operation];
  const std::optional<Arguments> arguments = read_arguments(call.body, call.header.order);
  CallResult result;
  if (!arguments) {
    result =
        refused("an RPC call", failure(service, in_rpc, bad_length), "it is shorter than it says");
  } else if (service == connect_service) {
    result = connect(station, peer, call.header, arguments->blocks, now, out);
  } else if (service == release_service || service == control_service) {
    result = control(service, arguments->blocks, now);
  } else {
    result = access(station, operation, *arguments, now);
  }
  if (result.words.reply.empty())
    result.words.reply =
        result.status == 0 ? "done" : fmt::format("refused, {:08X}", result.status);
  return {write_arguments({result.status, result.blocks}, arguments ? arguments->first : 0,
                          call.header.order),
          std::move(result.words)};
}

CallResult ContextManager::connect(StationState& station, const Peer& peer, const RpcHeader& call,
                                   ByteView blocks, Time now, Outbox& out) {
  const Catalogue& catalogue = station.catalogue();
  const int device_id = word_at(call.object, 12);
  const int vendor_id = word_at(call.object, 14);
  if (device_id != catalogue.device_id || vendor_id != catalogue.vendor_id) {
    out.complaints.push_back(other_ids(catalogue, vendor_id, device_id));
    return refused("Connect", failure(connect_service, in_device, 0),
                   "it is for a device with other ids");
  }
  auto parsed = read_connect(blocks);
  if (const auto* refusal = std::get_if<Refusal>(&parsed)) {
    out.complaints.push_back({FindingKind::bad_request, "Connect is refused: " + refusal->cause});
    return refused("Connect", refusal->status, refusal->cause);
  }
  auto& request = std::get<ConnectRequest>(parsed);
  const bool is_controller = !request.is_for_records;
  std::string words = fmt::format("Connect from \"{}\"", printable(request.name));
  std::optional<Relation>& relation = relations_[is_controller ? 0 : 1];
  if (relation &&
      (relation->request().mac != request.mac || relation->request().name != request.name))
    return refused(words, failure(connect_service, in_rpc, out_of_relations),
                   "another controller is connected");
  // The same controller has given its old relation up, and would take an abort for the new one's.
  relation.emplace(station, std::move(request), peer, call.order,
                   new_activity(station.setup.mac, now), now);
  const ModuleCheck& modules = relation->modules();
  if (is_controller) {
    ++connects_;
    station.layout = modules.layout;
    words += fmt::format(", every {} ms", relation->request().input.clocks / 32.0);
  }
  if (!modules.fault.empty()) out.complaints.push_back({FindingKind::wrong_modules, modules.fault});
  return {{words, modules.diff.empty() ? "accepted" : "accepted, with other modules"},
          0,
          relation->acceptance(station)};
}

CallResult ContextManager::control(Service service, ByteView blocks, Time now) {
  const bool is_release = service == release_service;
  const std::string words = is_release ? "Release" : "PrmEnd";
  const FaultPlace place = is_release ? in_release_block : in_control_block;
  const int type = is_release ? 0x0114 : 0x0110;
  Reader reader(blocks);
  const std::optional<Block> block = read_block(reader);
  if (!block || block->type != type)
    return refused(words, failure(service, place, 0), "it has another block");
  Reader fields(block->content);
  fields.u16();
  Relation* relation = find(fields.uuid(), now);
  if (relation == nullptr)
    return refused(words, failure(service, in_rpc, unknown_relation), "there is no such relation");
  if (fields.u16() != relation->request().session_key)
    return refused(words, failure(service, place, 6), "it has another session key");
  fields.u16();
  if (fields.u16() != (is_release ? release_command : prm_end))
    return refused(words, failure(service, place, 8), "it has another command");
  if (!is_release && relation->phase() != Relation::Phase::parameters)
    return refused(words, failure(service, in_rpc, state_conflict),
                   "the parameters have ended already");

  CallResult result{{words}, 0, control_block(0x8000 | type, relation->request(), done_command)};
  is_release ? relations_[relation == controller() ? 0 : 1].reset() : relation->end_parameters(now);
  return result;
}

CallResult ContextManager::access(StationState& station, int operation, const Arguments& arguments,
                                  Time now) {
  const Service service = services[operation];
  const std::string words = service == read_service ? "Read" : "Write";
  Reader blocks(arguments.blocks);
  const std::optional<RecordHeader> header = read_record_header(blocks, service);
  if (!header) return refused(words, failure(service, in_record, 0), "it has no right header");
  if (operation == implicit_read_call)
    return serve_read(station, controller(), *header, arguments.first);
  Relation* relation = find(header->relation, now);
  if (relation == nullptr)
    return refused(words, failure(service, in_rpc, unknown_relation), "there is no such relation");
  return service == read_service ? serve_read(station, relation, *header, arguments.first)
                                 : serve_write(station, *relation, *header, blocks.rest());
}

Relation* ContextManager::find(const Uuid& id, Time now) {
  for (std::optional<Relation>& relation : relations_) {
    if (!relation || relation->request().id != id) continue;
    relation->hear(now);
    return &*relation;
  }
  return nullptr;
}

void ContextManager::forget_ended() {
  for (std::optional<Relation>& relation : relations_) {
    if (relation && relation->phase() == Relation::Phase::ended) relation.reset();
  }
}

void ContextManager::receive_answer(const RpcPacket& packet, Outbox& out) {
  if (relations_[0]) relations_[0]->receive_answer(packet, out);
  forget_ended();
}

void ContextManager::receive_realtime(const EthernetFrame& frame, Time now, Outbox& out) {
  if (relations_[0]) relations_[0]->receive_realtime(frame, now, out);
  forget_ended();
}

void ContextManager::set_input(ByteView image) {
  if (relations_[0]) relations_[0]->set_input(image);
}

void ContextManager::poll(const StationState& station, Time now, Outbox& out) {
  for (std::optional<Relation>& relation : relations_) {
    if (relation) relation->poll(station, now, out);
  }
  forget_ended();
}

Time ContextManager::deadline() const {
  Time first = never;
  for (const std::optional<Relation>& relation : relations_) {
    if (relation) first = std::min(first, relation->deadline());
  }
  return first;
}

void ContextManager::abort_all(AbortCause cause, std::string_view why, Outbox& out) {
  for (std::optional<Relation>& relation : relations_) {
    if (relation) relation->abort(cause, why, out);
  }
  forget_ended();
}

}  // namespace zonetwin::bus::profinet
