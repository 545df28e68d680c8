// One PROFINET IO device, from power-on to power-off: RT, conformance class A. It does no I/O and
// has no clock. Hand it each frame, and poll it at its deadline; time must not go back.
#pragma once

#include "bus_emulators/profinet/context_manager.hpp"
#include "bus_emulators/profinet/dcp.hpp"

namespace zonetwin::bus::profinet {

class IoDevice {
 public:
  IoDevice(Setup setup, Time now);

  // The frame is to its address, or to a group.
  void receive(const EthernetFrame& frame, Time now, Outbox& out);
  void poll(Time now, Outbox& out);
  Time deadline() const;
  // What the frames carry from now on. Each connection begins with zeros.
  void set_input(ByteView image) { manager_.set_input(image); }
  // Tells a controller that the device is going.
  void shut_down(Outbox& out) { manager_.abort_all(deactivated, "the twin ends", out); }

  const StationState& state() const { return station_; }
  bool has_controller() const { return manager_.controller() != nullptr; }
  // 0 outside data exchange, and another number for each connection.
  int connection() const;
  std::string_view state_in_words() const;

 private:
  void receive_dcp(const EthernetFrame& frame, Time now, Outbox& out);
  void receive_rpc(const Datagram& datagram, Time now, Outbox& out);

  StationState station_;
  Dcp dcp_;
  RpcServer rpc_;
  ContextManager manager_;
  Time lldp_at_;
  std::uint32_t announced_ip_ = 0;
};

}  // namespace zonetwin::bus::profinet
