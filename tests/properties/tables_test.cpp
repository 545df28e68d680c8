// What holds for every row of every model's table, on every bus that carries it.
#include <set>

#include "bus_emulators/fe3/frame.hpp"
#include "bus_emulators/registry.hpp"
#include "sim/rail/device/description.hpp"
#include "tests/support/property.hpp"
#include "tests/support/rigs.hpp"

namespace zonetwin::test {
namespace {

using bus::Bytes;
using core::Controller;
using core::Parameter;
using core::Profile;
using core::Scope;
using core::Setting;

constexpr std::array protocols{Protocol::fe3, Protocol::modbus_tcp, Protocol::modbus_rtu,
                               Protocol::cyclic, Protocol::elotech};

bool is_chosen(const Parameter& row, int raw) {
  return row.choices == 0 || (raw >= 0 && raw < 32 && (row.choices >> raw & 1U) != 0);
}

// One row of one zone, as a client of a bus sees it.
struct Client {
  Controller& device;
  const Parameter& row;
  int zone;

  // The reply without a Modbus frame around it. Nothing if the bus cannot ask this.
  std::optional<Bytes> ask(Protocol protocol, std::optional<int> raw) const {
    const std::optional<Bytes> frame = request(protocol, device.profile(), row, zone, raw);
    if (!frame || !speaks(device.profile(), protocol)) return std::nullopt;
    bus::Station station(station_of(protocol, 0, 1));
    const Bytes reply = station.answer({&device, 1}, *frame).reply;
    const int header = protocol == Protocol::modbus_tcp ? 7 : protocol == Protocol::modbus_rtu;
    RC_ASSERT(std::ssize(reply) > header);
    return Bytes(reply.begin() + header, reply.end());
  }

  std::optional<bool> write(Protocol protocol, int raw) const {
    const std::optional<Bytes> reply = ask(protocol, raw);
    if (!reply) return std::nullopt;
    switch (protocol) {
      case Protocol::fe3: return reply->at(3) == bus::fe3::ack;
      case Protocol::cyclic: return reply->at(0) == 3;
      case Protocol::elotech: return reply->at(4) == 0;
      default: return reply->at(0) == 6;
    }
  }

  std::optional<int> read(Protocol protocol) const {
    const std::optional<Bytes> reply = ask(protocol, std::nullopt);
    if (!reply) return std::nullopt;
    const auto word = [&](int at) { return bus::as_signed(bus::word_at(*reply, at)); };
    switch (protocol) {
      case Protocol::fe3: return std::stoi(std::string(bus::fe3::unseal(*reply)->substr(4)));
      case Protocol::cyclic:
        return bus::as_signed(
            bus::swapped(word(4 + 2 * cyclic_place(device.profile(), row, zone)->word)));
      case Protocol::elotech:
        return std::lround(word(5) / std::pow(10, reply->at(7)) / std::abs(row.scale.factor));
      default: return word(2);
    }
  }
};

// The settings that a running device takes whatever its state. DP needs a linear input first.
bool is_plain_setting(const Parameter& row) {
  return core::is_stored(row.setting) && row.access == core::Access::read_write &&
         row.setting != Setting::decimals;
}

// Each case checks every row of a model, since a random choice would miss some.
template <class Check>
void for_all_settings(const std::string& claim, Check check) {
  std::vector<Controller> devices;
  for (const Profile& model : core::profiles())
    devices.push_back(twin_with(model, station_of(Protocol::fe3)).devices().front());
  for_all(claim, [&] {
    const Controller& fresh = devices[any_in(0, devices.size() - 1)];
    const int zone = any_in(0, fresh.zone_count() - 1);
    for (const Parameter& row : fresh.profile().parameters) {
      if (!is_plain_setting(row)) continue;
      Controller device = fresh;
      RC_LOG() << fresh.profile().name << " " << row.name << "\n";
      check(Client{device, row, zone}, fresh);
    }
  });
}

}  // namespace

TEST_CASE("a value in range, written on one bus, reads back on all") {
  for_all_settings("values read back", [](const Client& client, const Controller& fresh) {
    const core::Limits limits = fresh.limits(client.zone, client.row);
    for (const Protocol way_in : protocols) {
      const int raw =
          std::array{limits.min, limits.max, any_in(limits.min, limits.max)}[any_in(0, 2)];
      const auto accepted = is_chosen(client.row, raw) ? client.write(way_in, raw) : std::nullopt;
      if (!accepted) continue;
      RC_ASSERT(*accepted);
      for (const Protocol way_out : protocols) {
        if (request(way_out, fresh.profile(), client.row, client.zone, raw))
          RC_ASSERT(client.read(way_out).value_or(raw) == raw);
      }
    }
  });
}

TEST_CASE("a value out of range is refused on every bus, and changes nothing") {
  for_all_settings("values are refused", [](const Client& client, const Controller& fresh) {
    const core::Limits limits = fresh.limits(client.zone, client.row);
    const int beyond = any_in(0, 1) == 0 ? 1 : any_in(1, 20'000);
    for (const Protocol protocol : protocols) {
      RC_ASSERT_FALSE(client.write(protocol, limits.min - beyond).value_or(false));
      RC_ASSERT_FALSE(client.write(protocol, limits.max + beyond).value_or(false));
    }
    RC_ASSERT(client.device.parameters() == fresh.parameters());
    RC_ASSERT(client.device.eeprom_revision() == fresh.eeprom_revision());
  });
}

TEST_CASE("no bus writes a read-only row") {
  for (const Profile& model : core::profiles()) {
    Controller device = twin_with(model, station_of(Protocol::fe3)).devices().front();
    for (const Parameter& row : device.profile().parameters) {
      if (row.access != core::Access::read_only) continue;
      CAPTURE(model.name, row.name);
      for (const Protocol protocol : protocols)
        CHECK_FALSE(Client{device, row, 0}.write(protocol, device.read(0, row)).value_or(false));
    }
  }
}

TEST_CASE("names, numbers and Modbus addresses are unique within a model") {
  for (const Profile& model : core::profiles()) {
    std::set<std::pair<Scope, std::string_view>> names;
    std::set<int> numbers;
    std::set<int> addresses;
    for (const Parameter& row : model.parameters) {
      CAPTURE(model.name, row.name);
      const bool zonal = row.scope == Scope::zone;
      CHECK(names.emplace(row.scope, row.name).second);
      // A Feller device's own rows have no numbers on a bus.
      if (row.number != core::no_number && (zonal || model.traits.numbers_are_codes))
        CHECK(numbers.insert(row.number).second);
      const std::size_t before = addresses.size();
      const int words = row.modbus == core::no_number ? 0 : zonal ? model.zone_counts.back() : 1;
      for (int word = 0; word < words; ++word) addresses.insert(row.modbus + zonal + word);
      CHECK(addresses.size() == before + words);
    }
    for (const core::GlobalWords& words : model.globals) {
      for (const std::string_view name : words)
        CHECK((name.empty() || names.contains({Scope::device, name})));
    }
  }
}

TEST_CASE("every bus that a model names is registered, and no other is taken for one") {
  for (Profile model : core::profiles()) {
    CAPTURE(model.name);
    CHECK(bus::buses_of(model).size() == model.buses.size());
    model.buses.emplace_back("canopen");
    CHECK_THROWS_WITH(sim::describe_model(model, "table"), CONTAINS("canopen"));
  }
}

TEST_CASE("defaults lie within the limits, and the limits fit a bus word") {
  for (const Profile& model : core::profiles()) {
    const core::ParameterStore store(std::make_shared<const Profile>(model), model.usual_zones);
    for (const Parameter& row : model.parameters) {
      CAPTURE(model.name, row.name);
      CHECK_FALSE(row.summary.empty());
      if (!is_plain_setting(row)) continue;
      const int factory = store.raw(0, row);
      CHECK((row.limits.min <= factory && factory <= row.limits.max && is_chosen(row, factory)));
      CHECK((row.limits.min >= -32768 && row.limits.max <= 32767));
    }
  }
}

}  // namespace zonetwin::test
