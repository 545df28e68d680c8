// Whole Ethernet frames on one interface, whatever their address. It changes no setting of the
// host that outlasts it. One thread uses it, and any other may wake that one.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "bus_emulators/fieldbus.hpp"

namespace zonetwin::bus {

inline Time wall_time() { return std::chrono::steady_clock::now().time_since_epoch(); }

class PacketSocket {
 public:
  virtual ~PacketSocket() = default;

  // Asks the system to wake the calling thread as punctually as it can without privileges.
  virtual void keep_time_closely() = 0;
  // Until a frame is there, `wake` is called or the wall time has come.
  virtual void wait(Time until) = 0;
  virtual void wake() = 0;
  // It does not wait. The bytes last until the next call.
  virtual std::optional<ByteView> receive() = 0;
  // One that cannot leave is lost, as on a wire.
  virtual void send(ByteView frame) = 0;
};

// Throws TransportError. An interface that goes away later is taken again when it is back.
std::unique_ptr<PacketSocket> open_packet_socket(const std::string& interface_name);

}  // namespace zonetwin::bus
