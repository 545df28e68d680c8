#include "bus_emulators/modbus/bus.hpp"

#include <fmt/core.h>

#include "bus_emulators/modbus/decode.hpp"
#include "bus_emulators/modbus/frame.hpp"
#include "bus_emulators/modbus/server.hpp"
#include "bus_emulators/station.hpp"

namespace zonetwin::bus::modbus {
namespace {

Address address_of(const core::Profile& /*model*/, const core::Parameter& row) {
  if (row.modbus == core::no_number) return {};
  return {row.scope == core::Scope::zone ? fmt::format("0x{:04X} + zone", row.modbus) : "",
          row.modbus};
}

std::optional<int> read_back(core::Controller& device, int zone, const core::Parameter& row) {
  if (row.modbus == core::no_number) return std::nullopt;
  Bytes request{0, 1, 0, 0, 0, 6, 0, 3};
  append_word(request, row.modbus + zone + 1);
  append_word(request, 1);
  const Bytes reply = ask_once(tcp, device, request);
  return reply.size() == 11 ? as_signed(word_at(reply, 9)) : no_value;
}

constexpr Bus addressing{"modbus", "Modbus", address_of, read_back};

}  // namespace

const Protocol tcp{.name = "modbus-tcp",
                   .bus = &addressing,
                   .usual_medium = Medium::tcp,
                   .usual_port = 1502,
                   .usual_endpoint = "modbus",
                   .carries_images = false,
                   .framing =
                       [](const StationSpec&, const ConstDevices&) {
                         return Framing{cut_tcp, is_suspect_tcp};
                       },
                   .start = [](const StationSpec&) { return Session(answer_tcp); },
                   .decode = [](const StationSpec&, const ConstDevices& devices, ByteView request,
                                ByteView reply) { return decode_tcp(devices, request, reply); },
                   .exception = exception_tcp};

const Protocol rtu{.name = "modbus-rtu",
                   .bus = &addressing,
                   .usual_medium = Medium::pty,
                   .usual_port = 1503,
                   .usual_endpoint = "",
                   .carries_images = false,
                   .framing =
                       [](const StationSpec&, const ConstDevices&) {
                         return Framing{
                             .cut = cut_rtu, .is_suspect = is_suspect_rtu, .patience_ms = 300};
                       },
                   .start = [](const StationSpec&) { return Session(answer_rtu); },
                   .decode = [](const StationSpec&, const ConstDevices& devices, ByteView request,
                                ByteView reply) { return decode_rtu(devices, request, reply); },
                   .for_serial_lines = true,
                   .exception = exception_rtu};

}  // namespace zonetwin::bus::modbus
