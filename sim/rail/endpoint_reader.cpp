#include "sim/rail/endpoint_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sim/device/device_reader.hpp"
#include "sim/io/limits.hpp"

namespace zonetwin::sim {
namespace {

using bus::Medium;
using bus::Protocol;
using core::Bus;

struct ProtocolRow {
  std::string_view name;
  std::optional<Protocol> protocol;
  Bus bus;
  Medium medium;
  int port;
  std::string_view usual_name;  // of its endpoint in a rail that lists none
};
constexpr std::array<ProtocolRow, 6> protocols{{
    {"fe3", Protocol::fe3, Bus::fe3, Medium::udp, 12345, "fe3"},
    {"modbus-tcp", Protocol::modbus_tcp, Bus::modbus, Medium::tcp, 1502, "modbus"},
    {"modbus-rtu", Protocol::modbus_rtu, Bus::modbus, Medium::pty, 1503, ""},
    {"cyclic", Protocol::cyclic, Bus::cyclic, Medium::udp, 12346, "cyclic"},
    {"elotech", Protocol::elotech, Bus::elotech, Medium::udp, 12347, "elotech"},
    {"http", std::nullopt, {}, Medium::tcp, 8080, "http"},
}};

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};
constexpr std::array<Named<Medium>, 4> media{
    {{"udp", Medium::udp}, {"tcp", Medium::tcp}, {"pty", Medium::pty}, {"serial", Medium::serial}}};
constexpr std::array<Named<bus::Parity>, 3> parities{
    {{"none", bus::Parity::none}, {"even", bus::Parity::even}, {"odd", bus::Parity::odd}}};
constexpr std::array<Named<bus::elotech::Module>, 3> modules{{{"process", {true, false}},
                                                              {"parameter", {false, true}},
                                                              {"process+parameter", {true, true}}}};

Endpoint usual_endpoint(std::string_view name, const ProtocolRow& row,
                        const std::vector<Device>& devices) {
  Endpoint endpoint{std::string(name), std::nullopt, {.medium = row.medium, .port = row.port}};
  if (!row.protocol) return endpoint;
  bus::StationSpec& station = endpoint.station.emplace(bus::StationSpec{*row.protocol});
  for (std::size_t i = 0; i < devices.size(); ++i) {
    if (devices[i].controller.profile().speaks(row.bus)) station.devices.push_back(i);
    if (station.carries_images() && !station.devices.empty()) break;
  }
  return endpoint;
}

void check_addresses(const Node& place, const Endpoint& endpoint,
                     const std::vector<Device>& devices) {
  const std::vector<int>& reached = endpoint.station->devices;
  for (auto a = reached.begin(); a != reached.end(); ++a) {
    for (auto b = reached.begin(); b != a; ++b) {
      if (devices[*a].controller.address() != devices[*b].controller.address()) continue;
      place.fail(
          fmt::format("{} and {} both have the address {} on the endpoint {}; give each its own",
                      in_quotes(devices[*b].name), in_quotes(devices[*a].name),
                      devices[*a].controller.address(), in_quotes(endpoint.name)));
    }
  }
}

void read_station(const Node& entry, const ProtocolRow& row, const std::vector<Device>& devices,
                  bus::StationSpec& station) {
  if (const auto names = entry.find("device")) {
    station.devices.clear();
    for (const Node& name : station.carries_images() ? std::vector{*names} : names->one_or_many()) {
      const Device& device = name.choice("device", devices);
      if (!device.controller.profile().speaks(row.bus)) {
        name.fail(
            fmt::format("the {} does not speak {}", device.controller.profile().title, row.name));
      }
      station.devices.push_back(&device - devices.data());
    }
  }
  if (station.devices.empty()) {
    entry.at("protocol")
        .fail(fmt::format("no device here speaks {}; the {} does not", row.name,
                          devices.front().controller.profile().title));
  }
  if (const auto ack_etx = entry.find("ack_etx")) station.ack_etx = ack_etx->boolean();
  if (const auto delay = entry.find("delay_cycles")) station.delay_cycles = delay->integer(0, 1000);
  if (const auto module = entry.find("module"))
    station.module = module->choice("module", modules).value;
}

void read_transport(const Node& entry, bus::TransportSpec& transport) {
  if (const auto host = entry.find("host")) transport.host = host->text();
  if (const auto port = entry.find("port")) transport.port = port->integer(0, 65535);
  if (const auto link = entry.find("link")) transport.path = link->file();
  if (transport.medium == Medium::serial) transport.path = entry.at("path").file();
  if (const auto baud = entry.find("baud")) transport.baud = baud->integer(50, 12'000'000);
  if (const auto parity = entry.find("parity"))
    transport.parity = parity->choice("parity", parities).value;
  if (const auto stop_bits = entry.find("stop_bits"))
    transport.stop_bits = stop_bits->integer(1, 2);
  if (const auto pace = entry.find("pace")) transport.pace = pace->boolean();
}

// An option that the protocol or the transport would ignore is an error, like any unknown key.
Names keys_of(const Endpoint& endpoint) {
  Names keys{"protocol", "transport"};
  const auto allow = [&](bool applies, const Names& more) {
    if (applies) keys.insert(keys.end(), more.begin(), more.end());
  };
  allow(endpoint.transport.is_socket(), {"host", "port"});
  allow(endpoint.transport.medium == Medium::pty, {"link"});
  allow(endpoint.transport.medium == Medium::serial, {"path"});
  if (const auto& station = endpoint.station) {
    allow(true, {"device", "baud", "parity", "stop_bits", "pace"});
    allow(station->protocol == Protocol::fe3, {"ack_etx"});
    allow(station->protocol == Protocol::elotech, {"module"});
    allow(station->carries_images(), {"delay_cycles"});
  }
  return keys;
}

Endpoint read_endpoint(std::string_view name, const Node& entry,
                       const std::vector<Device>& devices) {
  entry.blame([&] { check_name(name); });
  entry.allow({"protocol", "transport", "host", "port", "link", "path", "device", "baud", "parity",
               "stop_bits", "pace", "ack_etx", "module", "delay_cycles"});
  const ProtocolRow& row = entry.at("protocol").choice("protocol", protocols);
  Endpoint endpoint = usual_endpoint(name, row, devices);
  if (const auto medium = entry.find("transport")) {
    endpoint.transport.medium = medium->choice("transport", media).value;
    if (!row.protocol && endpoint.transport.medium != Medium::tcp)
      medium->fail("HTTP runs on tcp only");
  }
  const Names keys = keys_of(endpoint);
  for (const auto& [key, value] : entry.members()) {
    if (std::ranges::find(keys, key) != keys.end()) continue;
    value.fail(
        fmt::format("\"{}\" does not apply to {} on {}", key, row.name, transport_name(endpoint)));
  }
  read_transport(entry, endpoint.transport);
  if (endpoint.station) {
    read_station(entry, row, devices, *endpoint.station);
    check_addresses(entry, endpoint, devices);
  }
  return endpoint;
}

}  // namespace

std::vector<Endpoint> read_endpoints(const Node& rail, const std::vector<Device>& devices) {
  std::vector<Endpoint> endpoints;
  if (const auto listed = rail.find("endpoints")) {
    for (const auto& [name, entry] : listed->members()) {
      if (endpoints.size() == limits::endpoints)
        entry.fail(fmt::format("more than the limit of {} endpoints", limits::endpoints));
      endpoints.push_back(read_endpoint(name, entry, devices));
    }
    return endpoints;
  }
  for (const ProtocolRow& row : protocols) {
    const Endpoint endpoint = usual_endpoint(row.usual_name, row, devices);
    if (row.usual_name.empty() || (endpoint.station && endpoint.station->devices.empty())) continue;
    if (endpoint.station) check_addresses(rail.at("devices"), endpoint, devices);
    endpoints.push_back(endpoint);
  }
  return endpoints;
}

std::string_view protocol_name(const Endpoint& endpoint) {
  return endpoint.station ? protocols[static_cast<int>(endpoint.station->protocol)].name
                          : protocols.back().name;
}

std::string_view transport_name(const Endpoint& endpoint) {
  return media[static_cast<int>(endpoint.transport.medium)].name;
}

}  // namespace zonetwin::sim
