#include "bus_emulators/station.hpp"

namespace zonetwin::bus {

Framing Station::framing(std::span<const core::Controller> controllers) const {
  return spec_.protocol->framing(spec_, {controllers, spec_.devices});
}

Answer Station::answer(std::span<core::Controller> controllers, ByteView piece) {
  const Devices devices{controllers, spec_.devices};
  if (spec_.protocol->carries_images && power_ons_ != devices.first().power_ons()) {
    power_ons_ = devices.first().power_ons();
    restart();
  }
  Answer out;
  session_(devices, piece, out);
  return out;
}

Bytes ask_once(const Protocol& protocol, core::Controller& device, ByteView request,
               std::map<std::string_view, int> options) {
  return Station({&protocol, {0}, std::move(options)}).answer({&device, 1}, request).reply;
}

Decoded decode(const StationSpec& station, std::span<const core::Controller> controllers,
               ByteView request, ByteView reply) {
  return station.protocol->decode(station, {controllers, station.devices}, request, reply);
}

}  // namespace zonetwin::bus
