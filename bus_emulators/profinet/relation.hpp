// One application relation, from Connect to its end:
//   parameters → (PrmEnd) → calling ApplicationReady → (its answer) → ready.
// One that is only for records is ready from the start, and has no frames.
#pragma once

#include <map>

#include "bus_emulators/profinet/alarm_channel.hpp"
#include "bus_emulators/profinet/cyclic_io.hpp"
#include "bus_emulators/profinet/ip_host.hpp"
#include "bus_emulators/profinet/rpc_packet.hpp"

namespace zonetwin::bus::profinet {

enum ControlCommand { prm_end = 1, application_ready = 2, release_command = 4, done_command = 8 };

Bytes control_block(int type, const ConnectRequest& request, ControlCommand command);

class Relation {
 public:
  enum class Phase : std::uint8_t { parameters, calling, ready, ended };

  // `activity` is for its own call, and must be new to the controller.
  Relation(const StationState& station, ConnectRequest request, const Peer& peer, ByteOrder order,
           const Uuid& activity, Time now);

  const ConnectRequest& request() const { return request_; }
  const ModuleCheck& modules() const { return modules_; }
  Phase phase() const { return phase_; }
  bool exchanges_data() const { return phase_ == Phase::ready && consumer_.has_data(); }
  bool plc_runs() const { return consumer_.plc_runs(); }
  // The blocks of the answer to Connect.
  Bytes acceptance(const StationState& station) const;

  // Records that the controller has written, by slot, subslot and index.
  std::map<std::array<int, 3>, Bytes> parameters;

  // The controller has made a call.
  void hear(Time now) { heard_ = now; }
  void end_parameters(Time now);
  void receive_answer(const RpcPacket& packet, Outbox& out);
  void receive_realtime(const EthernetFrame& frame, Time now, Outbox& out);
  void set_input(ByteView image);
  void poll(const StationState& station, Time now, Outbox& out);
  Time deadline() const;
  // Tells the controller.
  void abort(AbortCause cause, std::string_view why, Outbox& out);

 private:
  void call_ready(const StationState& station, Time now, Outbox& out);

  ConnectRequest request_;
  ModuleCheck modules_;
  Peer controller_;
  RpcHeader call_;
  std::optional<Provider> provider_;
  Consumer consumer_;
  AlarmChannel alarms_;
  Phase phase_;
  Time heard_;
  Time call_at_ = never;
  int calls_ = 0;
};

}  // namespace zonetwin::bus::profinet
