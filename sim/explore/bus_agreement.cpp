// A small master for each bus, to see that they all tell the same value.
#include <fmt/core.h>

#include <cmath>

#include "bus_emulators/fe3/frame.hpp"
#include "sim/explore/invariants.hpp"

namespace zonetwin::sim {
namespace {

using bus::Bytes;
using bus::Protocol;
using core::Controller;
using core::Parameter;

constexpr int no_reply = -100'000;

std::uint8_t byte(int value) { return static_cast<std::uint8_t>(value); }

Bytes ask(Controller& device, Protocol protocol, const Bytes& request) {
  bus::Station station(
      {.protocol = protocol, .devices = {0}, .delay_cycles = 0, .module = {false, true}});
  return station.answer({&device, 1}, request).reply;
}

std::optional<int> over_fe3(Controller& device, int zone, const Parameter& row) {
  if (!row.on_fe3 || zone >= 99) return std::nullopt;
  const std::string name =
      row.number < 100 ? fmt::format("P{:02}", row.number) : std::string(row.name);
  const Bytes reply =
      ask(device, Protocol::fe3,
          bus::fe3::seal(fmt::format("G{:02}K{:02}{}=", device.address(), zone + 1, name)));
  const auto text = bus::fe3::unseal(reply);
  return text ? parse_int(text->substr(4)).value_or(no_reply) : no_reply;
}

std::optional<int> over_modbus(Controller& device, int zone, const Parameter& row) {
  if (row.modbus == core::no_number) return std::nullopt;
  const Bytes reply = ask(device, Protocol::modbus_tcp,
                          {0, 1, 0, 0, 0, 6, 0, 3, byte(row.modbus >> 8), byte(zone + 1), 0, 1});
  return reply.size() == 11 ? bus::as_signed(bus::word_at(reply, 9)) : no_reply;
}

std::optional<int> over_cyclic(Controller& device, int zone, const Parameter& row) {
  const core::Traits& traits = device.profile().traits;
  // The manuals let this bus differ in these two.
  const bool differs =
      (row.setting == core::Setting::setpoint && traits.cyclic_setpoint_shows_standby) ||
      (row.setting == core::Setting::status &&
       (device.read(zone, row) & ~traits.cyclic_status_mask) != 0);
  if (row.number == core::no_number || differs) return std::nullopt;
  Bytes image{1, byte(zone / 8 + 1), byte(row.number), 255};
  image.resize(20);
  const Bytes reply = ask(device, Protocol::cyclic, image);
  return reply.size() == 20 ? bus::as_signed(bus::swapped(bus::word_at(reply, 4 + 2 * (zone % 8))))
                            : no_reply;
}

std::optional<int> over_elotech(Controller& device, int zone, const Parameter& row) {
  // The channel may round the actual value to whole degrees.
  if (row.number == core::no_number || row.setting == core::Setting::actual) return std::nullopt;
  const Bytes reply =
      ask(device, Protocol::elotech, {1, byte(zone + 1), 0x10, 0, byte(row.number), 0, 0, 0});
  if (reply.size() != 8 || reply[4] != row.number) return no_reply;
  return core::nearest(bus::as_signed(bus::word_at(reply, 5)) / std::pow(10.0, reply[7]) /
                       std::abs(row.scale.factor));
}

struct Master {
  core::Bus bus;
  std::string_view name;
  std::optional<int> (*read)(Controller&, int, const Parameter&);
};
constexpr std::array<Master, 4> masters{
    {{core::Bus::fe3, "FE3", over_fe3},
     {core::Bus::modbus, "Modbus", over_modbus},
     {core::Bus::cyclic, "the cyclic image", over_cyclic},
     {core::Bus::elotech, "the configuration channel", over_elotech}}};

}  // namespace

std::optional<Violation> check_buses(const Controller& device, int zone) {
  if (!device.answers()) return std::nullopt;
  Controller copy = device;
  for (const Parameter& row : device.profile().parameters) {
    for (const Master& master : masters) {
      if (row.scope != core::Scope::zone || !device.profile().speaks(master.bus)) continue;
      const std::optional<int> told = master.read(copy, zone, row);
      if (!told || *told == device.read(zone, row)) continue;
      return Violation{
          "all buses agree", fmt::format("zone/{}/{}", zone + 1, row.name),
          fmt::format("{}", device.read(zone, row)),
          fmt::format("{} on {}", *told == no_reply ? "no value" : std::to_string(*told),
                      master.name)};
    }
  }
  return std::nullopt;
}

}  // namespace zonetwin::sim
