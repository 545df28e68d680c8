// The services of a device's RPC interface, and the relations that they open: one with a
// controller, and one for the records of an engineering tool.
#pragma once

#include "bus_emulators/profinet/record_calls.hpp"
#include "bus_emulators/profinet/rpc_server.hpp"

namespace zonetwin::bus::profinet {

class ContextManager {
 public:
  RpcAnswer serve(StationState& station, const Peer& peer, const RpcPacket& call, Time now,
                  Outbox& out);
  // An answer to a call of ours.
  void receive_answer(const RpcPacket& packet, Outbox& out);
  void receive_realtime(const EthernetFrame& frame, Time now, Outbox& out);
  void set_input(ByteView image);
  void poll(const StationState& station, Time now, Outbox& out);
  Time deadline() const;
  void abort_all(AbortCause cause, std::string_view why, Outbox& out);

  // Null if there is none.
  const Relation* controller() const { return relations_[0] ? &*relations_[0] : nullptr; }
  // How many controllers have been accepted.
  int connects() const { return connects_; }

 private:
  CallResult connect(StationState& station, const Peer& peer, const RpcHeader& call,
                     ByteView blocks, Time now, Outbox& out);
  CallResult control(Service service, ByteView blocks, Time now);
  CallResult access(StationState& station, int operation, const Arguments& arguments, Time now);
  Relation* find(const Uuid& id, Time now);
  void forget_ended();

  std::array<std::optional<Relation>, 2> relations_;  // the controller's and the tool's
  int connects_ = 0;
};

}  // namespace zonetwin::bus::profinet
