#include "tests/support/rigs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bus_emulators/cyclic/bus.hpp"
#include "bus_emulators/elotech/bus.hpp"
#include "bus_emulators/fe3/bus.hpp"
#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/modbus/bus.hpp"
#include "bus_emulators/modbus/frame.hpp"
#include "sim/rail/starter.hpp"

namespace zonetwin::test {
namespace {

using bus::Bytes;
using core::Parameter;
using core::Profile;
using core::Scope;

std::optional<Bytes> fe3_data(const Profile& model, const Parameter& row, int zone,
                              std::optional<int> raw) {
  const int digits = model.traits.fe3_digits;
  const std::string value = raw ? fmt::format("{:0{}}", *raw, digits) : "";
  const bool by_number = row.number >= 0 && row.number < 100;
  const std::string name = row.scope == Scope::device ? fmt::format("?{}", row.name)
                           : by_number ? fmt::format("K{:02}P{:02}", zone + 1, row.number)
                                       : fmt::format("K{:02}{}", zone + 1, row.name);
  const bool has_name = row.scope == Scope::device || by_number || row.name.starts_with('P');
  if (!row.on_fe3 || !has_name || std::ssize(value) > digits) return std::nullopt;
  const std::string data = name + "=" + value;
  return Bytes(data.begin(), data.end());
}

std::optional<Bytes> modbus_pdu(const Parameter& row, int zone, std::optional<int> raw) {
  if (row.modbus == core::no_number) return std::nullopt;
  Bytes pdu{static_cast<std::uint8_t>(raw ? 6 : 3)};
  bus::append_word(pdu, row.modbus + (row.scope == Scope::zone ? zone + 1 : 0));
  bus::append_word(pdu, raw.value_or(1));
  return pdu;
}

std::optional<Bytes> cyclic_image(const Profile& model, const Parameter& row, int zone,
                                  std::optional<int> raw) {
  const std::optional<CyclicPlace> place = cyclic_place(model, row, zone);
  if (!place) return std::nullopt;
  Bytes image(20);
  image[0] = raw ? 2 : 1;
  image[1] = place->group;
  image[2] = place->identifier;
  image[3] = 1 << place->word;
  image[4 + 2 * place->word] = raw.value_or(0) & 0xFF;
  image[5 + 2 * place->word] = raw.value_or(0) >> 8 & 0xFF;
  return image;
}

std::optional<Bytes> elotech_block(const Parameter& row, int zone, std::optional<int> raw) {
  if (row.number == core::no_number) return std::nullopt;
  Bytes block(5);
  block[1] = row.scope == Scope::zone ? zone + 1 : 1;
  block[2] = raw ? 0x21 : 0x10;
  block[4] = row.number;
  bus::append_word(block, raw.value_or(0));
  block.push_back(std::lround(-std::log10(std::abs(row.scale.factor))));
  return block;
}

}  // namespace

bus::StationSpec station_of(Protocol protocol, int delay_cycles, int module) {
  const std::array all{&bus::fe3::protocol, &bus::modbus::tcp, &bus::modbus::rtu,
                       &bus::cyclic::protocol, &bus::elotech::protocol};
  return {
      all[static_cast<int>(protocol)], {0}, {{"delay_cycles", delay_cycles}, {"module", module}}};
}

sim::Rail starter_rail(const Profile& model) {
  return read_rail(sim::Document(sim::starter_text(model, model.usual_zones), "starter").root());
}

sim::Twin twin_with(const Profile& model, const bus::StationSpec& station) {
  sim::Rail rail = starter_rail(model);
  rail.endpoints = {{"bus", station, {.medium = bus::Medium::tcp}}};
  return {std::make_shared<const sim::Rail>(std::move(rail)), 1};
}

bool speaks(const Profile& model, Protocol protocol) {
  return station_of(protocol).protocol->reaches(model);
}

const Parameter& write_at_random(core::Controller& device, std::mt19937& random) {
  const std::vector<Parameter>& rows = device.profile().parameters;
  const Parameter& row = rows[random() % rows.size()];
  const int zone = static_cast<int>(random() % device.zone_count());
  const auto [min, max] = device.limits(zone, row);
  device.write(zone, row, min + static_cast<int>(random() % (std::abs(max - min) + 1)));
  return row;
}

Bytes ask(sim::Twin& twin, bus::ByteView piece) {
  Bytes reply;
  for (const Bytes& part : twin.exchange(0, piece).parts) bus::append(reply, part);
  return reply;
}

std::optional<std::string> first_non_finite(const sim::Twin& twin,
                                            std::span<const sim::Value> values) {
  for (const sim::Value& value : values) {
    if (value.type == sim::ValueType::real && !std::isfinite(value.read(twin)))
      return fmt::format("{} = {}", value.path, value.read(twin));
  }
  return std::nullopt;
}

Bytes framed(Protocol protocol, bus::ByteView content) {
  if (protocol == Protocol::fe3) return bus::fe3::seal("G01" + std::string(bus::as_text(content)));
  Bytes frame;
  if (protocol == Protocol::modbus_tcp) {
    for (const int word : {0x1234, 0, static_cast<int>(content.size()) + 1})
      bus::append_word(frame, word);
  }
  if (protocol == Protocol::modbus_tcp || protocol == Protocol::modbus_rtu) frame.push_back(1);
  bus::append(frame, content);
  if (protocol == Protocol::modbus_rtu) bus::modbus::append_crc(frame);
  return frame;
}

std::optional<Bytes> request(Protocol protocol, const Profile& model, const Parameter& row,
                             int zone, std::optional<int> raw) {
  if (protocol != Protocol::fe3 && raw && *raw != bus::as_signed(*raw)) return std::nullopt;
  const std::optional<Bytes> content =
      protocol == Protocol::fe3       ? fe3_data(model, row, zone, raw)
      : protocol == Protocol::cyclic  ? cyclic_image(model, row, zone, raw)
      : protocol == Protocol::elotech ? elotech_block(row, zone, raw)
                                      : modbus_pdu(row, zone, raw);
  return content ? std::optional(framed(protocol, *content)) : std::nullopt;
}

std::optional<CyclicPlace> cyclic_place(const Profile& model, const Parameter& row, int zone) {
  if (row.scope == Scope::zone) {
    if (row.number == core::no_number) return std::nullopt;
    return CyclicPlace{zone / 8 + 1, row.number, zone % 8};
  }
  for (int identifier = 0; identifier < std::ssize(model.globals); ++identifier) {
    const core::GlobalWords& words = model.globals[identifier];
    const int word = std::find(words.begin(), words.end(), row.name) - words.begin();
    if (word < std::ssize(words)) return CyclicPlace{0, identifier, word};
  }
  return std::nullopt;
}

}  // namespace zonetwin::test
