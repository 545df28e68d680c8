#include "bus_emulators/cyclic/bus.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bus_emulators/cyclic/decode.hpp"
#include "bus_emulators/cyclic/image.hpp"
#include "bus_emulators/station.hpp"

namespace zonetwin::bus::cyclic {
namespace {

Address address_of(const core::Profile& model, const core::Parameter& row) {
  if (row.scope == core::Scope::zone)
    return row.number == core::no_number ? Address() : Address{"", row.number};
  for (std::size_t identifier = 0; identifier < model.globals.size(); ++identifier) {
    const core::GlobalWords& names = model.globals[identifier];
    const auto* word = std::find(names.begin(), names.end(), row.name);
    if (word != names.end())
      return {fmt::format("0/{} word {}", identifier, word - names.begin() + 1)};
  }
  return {};
}

std::optional<int> read_back(core::Controller& device, int zone, const core::Parameter& row) {
  const core::Traits& traits = device.profile().traits;
  // The manuals let this bus differ in these two.
  const bool differs =
      (row.setting == core::Setting::setpoint && traits.cyclic_setpoint_shows_standby) ||
      (row.setting == core::Setting::status &&
       (device.read(zone, row) & ~traits.cyclic_status_mask) != 0);
  if (row.number == core::no_number || differs) return std::nullopt;
  Bytes image(image_size);
  image[action_byte] = read_values;
  image[group_byte] = zone / words + 1;
  image[identifier_byte] = row.number;
  image[consistency_byte] = 0xFF;
  const Bytes reply = ask_once(protocol, device, image, {{delay_cycles.name, 0}});
  return reply.size() == image_size ? data_word(reply, zone % words) : no_value;
}

Session start(const StationSpec& spec) {
  return [exchange = Exchange(spec[delay_cycles])](const Devices& devices, ByteView piece,
                                                   Answer& out) mutable {
    exchange.answer(devices.first(), piece, out);
  };
}

}  // namespace

const Bus addressing{
    "cyclic", "the cyclic image", address_of, read_back,
    "A zone's cyclic address is its identifier; the device's is group/identifier and word."};

const Protocol protocol{
    .name = "cyclic",
    .bus = &addressing,
    .usual_medium = Medium::udp,
    .usual_port = 12346,
    .usual_endpoint = "cyclic",
    .carries_images = true,
    .options = {&delay_cycles, 1},
    .framing = [](const StationSpec&,
                  const ConstDevices&) { return Framing{.image_size = image_size}; },
    .start = start,
    .decode = [](const StationSpec&, const ConstDevices& devices, ByteView request,
                 ByteView reply) { return decode(devices.first(), request, reply); }};

}  // namespace zonetwin::bus::cyclic
