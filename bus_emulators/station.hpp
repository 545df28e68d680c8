// The devices' side of one endpoint: a protocol, its options and its state. It does no I/O.
#pragma once

#include "bus_emulators/cyclic/image.hpp"
#include "bus_emulators/elotech/image.hpp"
#include "bus_emulators/line/framer.hpp"

namespace zonetwin::bus {

enum class Protocol : std::uint8_t { fe3, modbus_tcp, modbus_rtu, cyclic, elotech };

struct StationSpec {
  Protocol protocol = Protocol::fe3;
  std::vector<int> devices;  // places among the controllers that `answer` gets
  bool ack_etx = false;
  int delay_cycles = 1;
  elotech::Module module;

  bool carries_images() const {
    return protocol == Protocol::cyclic || protocol == Protocol::elotech;
  }
};

class Station {
 public:
  explicit Station(const StationSpec& spec)
      : spec_(spec), cyclic_(spec.delay_cycles), elotech_(spec.module, spec.delay_cycles) {}

  const StationSpec& spec() const { return spec_; }
  Framing framing(std::span<const core::Controller> controllers) const;
  // Takes one piece from a Framer, or any other bytes.
  Answer answer(std::span<core::Controller> controllers, ByteView piece);

 private:
  StationSpec spec_;
  cyclic::Exchange cyclic_;
  elotech::Exchange elotech_;
  int power_ons_ = 0;  // of the device, when these two were last used
};

}  // namespace zonetwin::bus
