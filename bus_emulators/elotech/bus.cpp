#include "bus_emulators/elotech/bus.hpp"

#include <fmt/core.h>

#include <cmath>

#include "bus_emulators/elotech/decode.hpp"
#include "bus_emulators/elotech/image.hpp"
#include "bus_emulators/station.hpp"

namespace zonetwin::bus::elotech {
namespace {

Module module_of(const StationSpec& spec) {
  return {spec[module_option] != channel_only, spec[module_option] != process_only};
}

Address address_of(const core::Profile& /*model*/, const core::Parameter& row) {
  return {row.number == core::no_number ? "" : fmt::format("0x{:02X}", row.number)};
}

std::optional<int> read_back(core::Controller& device, int zone, const core::Parameter& row) {
  // The channel may round the actual value to whole degrees.
  if (row.number == core::no_number || row.setting == core::Setting::actual) return std::nullopt;
  Block request{1};
  request[zone_byte] = zone + 1;
  request[instruction_byte] = read_parameter;
  request[code_byte] = row.number;
  const Bytes reply = ask_once(protocol, device, request,
                               {{delay_cycles.name, 0}, {module_option.name, channel_only}});
  if (reply.size() != channel_size || reply[code_byte] != row.number) return no_value;
  return core::nearest(value_in(reply) / std::abs(row.scale.factor));
}

Framing framing(const StationSpec& spec, const ConstDevices& devices) {
  return {.image_size = module_of(spec).request_size(devices.first().zone_count())};
}

Session start(const StationSpec& spec) {
  return [exchange = Exchange(module_of(spec), spec[delay_cycles])](
             const Devices& devices, ByteView piece, Answer& out) mutable {
    exchange.answer(devices.first(), piece, out);
  };
}

constexpr Bus addressing{"elotech", "the configuration channel", address_of, read_back};
constexpr std::array options{module_option, delay_cycles};

}  // namespace

const Protocol protocol{.name = "elotech",
                        .bus = &addressing,
                        .usual_medium = Medium::udp,
                        .usual_port = 12347,
                        .usual_endpoint = "elotech",
                        .carries_images = true,
                        .options = options,
                        .framing = framing,
                        .start = start,
                        .decode = [](const StationSpec& spec, const ConstDevices& devices,
                                     ByteView request, ByteView reply) {
                          return decode(devices.first(), module_of(spec), request, reply);
                        }};

}  // namespace zonetwin::bus::elotech
