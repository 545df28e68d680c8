#include "bus_emulators/station.hpp"

#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/fe3/telegram.hpp"
#include "bus_emulators/modbus/frame.hpp"
#include "bus_emulators/modbus/server.hpp"

namespace zonetwin::bus {

Framing Station::framing(std::span<const core::Controller> controllers) const {
  switch (spec_.protocol) {
    case Protocol::fe3: return {fe3::cut};
    case Protocol::modbus_tcp: return {modbus::cut_tcp};
    case Protocol::modbus_rtu: return {modbus::cut_rtu, modbus::is_suspect_rtu};
    case Protocol::cyclic: return {.image_size = cyclic::image_size};
    case Protocol::elotech: break;
  }
  return {.image_size = spec_.module.request_size(controllers[spec_.devices.front()].zone_count())};
}

Answer Station::answer(std::span<core::Controller> controllers, ByteView piece) {
  const Devices devices{controllers, spec_.devices};
  if (spec_.carries_images() && power_ons_ != devices.first().power_ons()) {
    power_ons_ = devices.first().power_ons();
    cyclic_ = cyclic::Exchange(spec_.delay_cycles);
    elotech_ = elotech::Exchange(spec_.module, spec_.delay_cycles);
  }
  Answer out;
  switch (spec_.protocol) {
    case Protocol::fe3: fe3::answer(devices, piece, spec_.ack_etx, out); break;
    case Protocol::modbus_tcp: modbus::answer_tcp(devices, piece, out); break;
    case Protocol::modbus_rtu: modbus::answer_rtu(devices, piece, out); break;
    case Protocol::cyclic: cyclic_.answer(devices.first(), piece, out); break;
    case Protocol::elotech: elotech_.answer(devices.first(), piece, out); break;
  }
  return out;
}

}  // namespace zonetwin::bus
