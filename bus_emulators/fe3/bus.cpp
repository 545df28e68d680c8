#include "bus_emulators/fe3/bus.hpp"

#include <fmt/core.h>

#include <charconv>

#include "bus_emulators/fe3/decode.hpp"
#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/fe3/telegram.hpp"
#include "bus_emulators/station.hpp"

namespace zonetwin::bus::fe3 {
namespace {

Address address_of(const core::Profile& /*model*/, const core::Parameter& row) {
  if (!row.on_fe3) return {};
  if (row.scope == core::Scope::device) return {fmt::format("?{}", row.name)};
  return {row.number < 100 ? fmt::format("P{:02}", row.number) : std::string(row.name)};
}

std::optional<int> read_back(core::Controller& device, int zone, const core::Parameter& row) {
  if (!row.on_fe3 || zone >= 99) return std::nullopt;
  const Bytes reply = ask_once(protocol, device,
                               seal(fmt::format("G{:02}K{:02}{}=", device.address(), zone + 1,
                                                address_of(device.profile(), row).text)));
  int value = no_value;
  if (const auto text = unseal(reply))
    std::from_chars(text->data() + head_size + 1, text->data() + text->size(), value);
  return value;
}

Session start(const StationSpec& spec) {
  return [with_etx = spec[ack_etx] != 0](const Devices& devices, ByteView piece, Answer& out) {
    answer(devices, piece, with_etx, out);
  };
}

constexpr Bus addressing{"fe3", "FE3", address_of, read_back};

}  // namespace

const Protocol protocol{
    .name = "fe3",
    .bus = &addressing,
    .usual_medium = Medium::udp,
    .usual_port = 12345,
    .usual_endpoint = "fe3",
    .carries_images = false,
    .options = {&ack_etx, 1},
    .framing =
        [](const StationSpec&, const ConstDevices&) {
          return Framing{.cut = cut, .is_suspect = is_suspect, .patience_ms = 1000};
        },
    .start = start,
    .decode = [](const StationSpec&, const ConstDevices& devices, ByteView request,
                 ByteView reply) { return decode(devices, request, reply); },
    .for_serial_lines = true};

}  // namespace zonetwin::bus::fe3
