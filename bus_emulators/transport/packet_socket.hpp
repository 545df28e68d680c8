// Whole Ethernet frames on one interface, whatever their address. It changes no setting of the
// host that outlasts it. One thread uses it, and any other may wake that one.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "bus_emulators/fieldbus.hpp"

namespace zonetwin::bus {

Time wall_time();

// Asks the system to wake the calling thread as punctually as it can without privileges.
void keep_time_closely();

class PacketSocket {
 public:
  // Throws TransportError.
  explicit PacketSocket(const std::string& interface_name);
  PacketSocket(const PacketSocket&) = delete;
  PacketSocket& operator=(const PacketSocket&) = delete;
  ~PacketSocket();

  // Until a frame is there, `wake` is called or the wall time has come.
  void wait(Time until) const;
  void wake() const;
  // It does not wait. The bytes last until the next call.
  std::optional<ByteView> receive();
  // One that cannot leave is lost, as on a wire.
  void send(ByteView frame) const;

 private:
  int socket_ = -1;
  int alarm_ = -1;
  std::array<std::uint8_t, 2048> buffer_{};
};

}  // namespace zonetwin::bus
