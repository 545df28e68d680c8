#include "sim/rail/endpoint_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "bus_emulators/profibus/bus.hpp"
#include "bus_emulators/registry.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/platform/process.hpp"
#include "sim/rail/device/device_reader.hpp"
#include "sim/rail/profibus_reader.hpp"
#include "sim/rail/profinet_reader.hpp"

namespace zonetwin::sim {
namespace {

using bus::Medium;
using bus::Option;
using bus::Protocol;

constexpr std::string_view http_name = "http";
constexpr int http_port = 8080;

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};
constexpr std::array<Named<Medium>, 4> media{
    {{"udp", Medium::udp}, {"tcp", Medium::tcp}, {"pty", Medium::pty}, {"serial", Medium::serial}}};
constexpr std::array<Named<bus::Parity>, 3> parities{
    {{"none", bus::Parity::none}, {"even", bus::Parity::even}, {"odd", bus::Parity::odd}}};

// Null stands for HTTP, which is no bus.
std::vector<Named<const Protocol*>> named_protocols() {
  std::vector<Named<const Protocol*>> named;
  for (const Protocol* protocol : bus::protocols()) named.push_back({protocol->name, protocol});
  named.push_back({http_name, nullptr});
  return named;
}

Endpoint usual_endpoint(std::string_view name, const Protocol* protocol,
                        const std::vector<Device>& devices) {
  if (protocol == nullptr)
    return {std::string(name), std::nullopt, {.medium = Medium::tcp, .port = http_port}};
  bus::StationSpec station{protocol};
  for (std::size_t i = 0; i < devices.size(); ++i) {
    if (protocol->reaches(devices[i].controller.profile())) station.devices.push_back(i);
    if (protocol->carries_images && !station.devices.empty()) break;
  }
  return {
      std::string(name), station, {.medium = protocol->usual_medium, .port = protocol->usual_port}};
}

int read_option(const Node& value, const Option& option) {
  if (option.type == Option::Type::flag) return value.boolean() ? 1 : 0;
  if (option.type == Option::Type::number) return static_cast<int>(value.integer(0, option.max));
  std::vector<Named<int>> choices;
  for (const std::string_view name : option.choices)
    choices.push_back({name, static_cast<int>(choices.size())});
  return value.choice(option.name, choices).value;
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

void read_station(const Node& entry, const std::vector<Device>& devices,
                  bus::StationSpec& station) {
  const Protocol& protocol = *station.protocol;
  if (const auto names = entry.find("device")) {
    station.devices.clear();
    for (const Node& name : protocol.carries_images ? std::vector{*names} : names->one_or_many()) {
      const Device& device = name.choice("device", devices);
      if (!protocol.reaches(device.controller.profile())) {
        name.fail(fmt::format("the {} does not speak {}", device.controller.profile().title,
                              protocol.name));
      }
      station.devices.push_back(&device - devices.data());
    }
  }
  if (station.devices.empty()) {
    entry.at("protocol")
        .fail(fmt::format("no device here speaks {}; the {} does not", protocol.name,
                          devices.front().controller.profile().title));
  }
  for (const Option& option : protocol.options) {
    if (const auto value = entry.find(option.name))
      station.options[option.name] = read_option(*value, option);
  }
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
  if (const auto echo = entry.find("echo")) transport.echo = echo->boolean();
  if (const auto pace = entry.find("pace")) transport.pace = pace->boolean();
}

// An option that the protocol or the transport would ignore is an error, like any unknown key.
Names keys_of(const Endpoint& endpoint) {
  if (endpoint.transport.medium == Medium::ethernet)
    return {"protocol", "device", "interface", "station", "ip", "mac", bus::delay_cycles.name};
  Names keys{"protocol", "transport"};
  const auto allow = [&](bool applies, const Names& more) {
    if (applies) keys.insert(keys.end(), more.begin(), more.end());
  };
  allow(endpoint.transport.is_socket(), {"host", "port"});
  allow(endpoint.transport.medium == Medium::pty, {"link"});
  allow(endpoint.transport.medium == Medium::serial, {"path"});
  if (const auto& station = endpoint.station) {
    allow(true, {"device", "baud", "parity", "stop_bits", "pace"});
    allow(endpoint.transport.medium == Medium::tcp, {"keep_connections"});
    allow(endpoint.transport.medium != Medium::udp, {"echo"});
    allow(true, names_of(station->protocol->options));
  }
  return keys;
}

std::string_view advice_on_transport(std::string_view key, const Endpoint& endpoint) {
  if (!endpoint.station || endpoint.transport.medium == Medium::ethernet) return "";
  if (key == "path") return R"(; for a serial port, set "transport": "serial")";
  if (key == "port" || key == "host") return R"(; for a network, set "transport": "tcp")";
  return "";
}

Endpoint read_endpoint(std::string_view name, const Node& entry,
                       const std::vector<Device>& devices) {
  entry.blame([&] { check_name(name); });
  Names known{"protocol",         "transport", "host",    "port",      "link", "path",
              "device",           "baud",      "parity",  "stop_bits", "pace", "echo",
              "keep_connections", "interface", "station", "ip",        "mac"};
  for (const Protocol* protocol : bus::protocols()) {
    for (const Option& option : protocol->options) {
      if (std::ranges::count(known, option.name) == 0) known.push_back(option.name);
    }
  }
  entry.allow(known);
  const auto protocols = named_protocols();
  Endpoint endpoint =
      usual_endpoint(name, entry.at("protocol").choice("protocol", protocols).value, devices);
  if (const auto medium = entry.find("transport");
      medium && endpoint.transport.medium != Medium::ethernet) {
    endpoint.transport.medium = medium->choice("transport", media).value;
    if (!endpoint.station && endpoint.transport.medium != Medium::tcp)
      medium->fail("HTTP runs on tcp only");
  }
  const Names keys = keys_of(endpoint);
  for (const auto& [key, value] : entry.members()) {
    if (std::ranges::find(keys, key) != keys.end()) continue;
    value.fail(fmt::format("\"{}\" does not apply to {} on {}{}", key, protocol_name(endpoint),
                           transport_name(endpoint), advice_on_transport(key, endpoint)));
  }
  read_transport(entry, endpoint.transport);
  if (endpoint.station) {
    read_station(entry, devices, *endpoint.station);
    const Protocol& spoken = *endpoint.station->protocol;
    // A fieldbus's replies are never requests, so they cannot start a loop.
    endpoint.transport.may_echo =
        spoken.for_serial_lines
            ? endpoint.transport.medium != Medium::udp
            : spoken.bus != nullptr && endpoint.transport.medium == Medium::serial;
    if (const auto keep = entry.find("keep_connections"))
      endpoint.keeps_connections = keep->boolean();
    check_addresses(entry, endpoint, devices);
    if (endpoint.station->protocol == &bus::profibus::protocol)
      read_profibus(entry, devices, endpoint);
  }
  return endpoint;
}

bool takes_same_port(const bus::TransportSpec& a, const bus::TransportSpec& b) {
  const auto plain = [](const std::string& host) {
    return host == "localhost" ? "127.0.0.1" : host;
  };
  const auto is_any = [](const std::string& host) { return host == "0.0.0.0" || host == "::"; };
  return a.is_socket() && a.medium == b.medium && a.port == b.port && a.port != 0 &&
         (plain(a.host) == plain(b.host) || is_any(a.host) || is_any(b.host));
}

// `run` opens no socket, so rails with these slips exist and must go on working in every command.
void settle_place(const Node& entry, const std::vector<Endpoint>& earlier,
                  bus::TransportSpec& place, std::vector<std::string>& warnings) {
  const auto warn = [&](std::string_view key, const std::string& text) {
    if (const auto given = entry.find(key))
      warnings.push_back(fmt::format("{}: {}", given->place(), text));
  };
  if (place.host.starts_with('[') && place.host.ends_with(']'))
    place.host = place.host.substr(1, place.host.size() - 2);
  if (place.host != "localhost" &&
      !platform::is_ip_address(place.host.substr(0, place.host.find('%')))) {
    warn("host", fmt::format("{} is no IP address, so `serve` takes 127.0.0.1; give one of this "
                             "machine, or 0.0.0.0 for all",
                             in_quotes(place.host)));
    place.host = bus::TransportSpec().host;
  }
  std::error_code absent;
  const std::filesystem::file_status there = std::filesystem::symlink_status(place.path, absent);
  if (place.medium == Medium::pty && exists(there) && !is_symlink(there)) {
    warn("link", "a file or folder has this name already, so `serve` makes no link");
    place.path.clear();
  }
  if (place.medium == Medium::serial && is_directory(there))
    warn("path", "this is no serial port, so `serve` cannot start");
  for (const Endpoint& other : earlier) {
    if (takes_same_port(place, other.transport)) {
      warn("port", fmt::format("the endpoint {} has this port already, so `serve` takes a free one",
                               in_quotes(other.name)));
      place.port = 0;
    }
    if (place.medium == Medium::pty && other.transport.medium == Medium::pty &&
        !place.path.empty() &&
        place.path.lexically_normal() == other.transport.path.lexically_normal()) {
      warn("link",
           fmt::format("the endpoint {} has this link already, so `serve` makes none for this one",
                       in_quotes(other.name)));
      place.path.clear();
    }
  }
}

}  // namespace

std::vector<Endpoint> read_endpoints(const Node& rail, const std::vector<Device>& devices,
                                     std::vector<std::string>& warnings) {
  std::vector<Endpoint> endpoints;
  if (const auto listed = rail.find("endpoints")) {
    for (const auto& [name, entry] : listed->members()) {
      if (endpoints.size() == limits::endpoints)
        entry.fail(fmt::format("more than the limit of {} endpoints", limits::endpoints));
      Endpoint endpoint = read_endpoint(name, entry, devices);
      if (endpoint.transport.medium == Medium::ethernet)
        read_profinet(entry, devices[endpoint.station.value().devices.front()], endpoints,
                      endpoint);
      settle_place(entry, endpoints, endpoint.transport, warnings);
      endpoints.push_back(std::move(endpoint));
    }
    return endpoints;
  }
  for (const Protocol* protocol : bus::protocols()) {
    const Endpoint endpoint = usual_endpoint(protocol->usual_endpoint, protocol, devices);
    if (endpoint.name.empty() || endpoint.station->devices.empty()) continue;
    check_addresses(rail.at("devices"), endpoint, devices);
    endpoints.push_back(endpoint);
  }
  endpoints.push_back(usual_endpoint(http_name, nullptr, devices));
  return endpoints;
}

std::string_view protocol_name(const Endpoint& endpoint) {
  return endpoint.station ? endpoint.station->protocol->name : http_name;
}

std::string_view transport_name(const Endpoint& endpoint) {
  if (endpoint.transport.medium == Medium::ethernet) return "ethernet";
  return media[static_cast<int>(endpoint.transport.medium)].name;
}

}  // namespace zonetwin::sim
