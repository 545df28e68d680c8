#include "bus_emulators/decode.hpp"

#include "bus_emulators/cyclic/decode.hpp"
#include "bus_emulators/elotech/decode.hpp"
#include "bus_emulators/fe3/decode.hpp"
#include "bus_emulators/modbus/decode.hpp"

namespace zonetwin::bus {

Decoded decode(const StationSpec& station, std::span<const core::Controller> controllers,
               ByteView request, ByteView reply) {
  const Audience devices{controllers, station.devices};
  switch (station.protocol) {
    case Protocol::fe3: return fe3::decode(devices, request, reply);
    case Protocol::modbus_tcp: return modbus::decode_tcp(devices, request, reply);
    case Protocol::modbus_rtu: return modbus::decode_rtu(devices, request, reply);
    case Protocol::cyclic: return cyclic::decode(devices.first(), request, reply);
    case Protocol::elotech: break;
  }
  return elotech::decode(devices.first(), station.module, request, reply);
}

}  // namespace zonetwin::bus
