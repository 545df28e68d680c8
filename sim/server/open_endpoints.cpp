#include "sim/server/open_endpoints.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <nlohmann/json.hpp>

#include "sim/rail/endpoint_reader.hpp"
#include "sim/server/bus_monitor.hpp"
#include "sim/server/http/guard.hpp"
#include "sim/server/http/server.hpp"
#include "sim/server/profinet_link.hpp"
#include "sim/server/slave_watchdogs.hpp"

namespace zonetwin::sim {
namespace {

class BusResponder : public bus::Responder {
 public:
  BusResponder(Bench& bench, int endpoint) : bench_(bench), endpoint_(endpoint) {}

  bus::Framing framing() const override { return bench_.twin().framing(endpoint_); }
  int request_delay_ms() override { return bench_.request_delay_ms(endpoint_); }
  bus::Delivery respond(bus::ByteView piece) override { return bench_.exchange(endpoint_, piece); }
  void note_echo() override {
    bench_.complain(endpoint_, {bus::FindingKind::wrong_framing,
                                "the line hands the twin its own replies back, as some RS-485 "
                                "adapters do; set \"echo\": true on this endpoint"});
  }

 private:
  Bench& bench_;
  int endpoint_;
};

// Closes the connections to devices that lose power, and takes none while they are off.
class ConnectionKeeper : public Observer {
 public:
  explicit ConnectionKeeper(const std::vector<std::unique_ptr<bus::Transport>>& transports)
      : transports_(transports), outages_(transports.size()) {}

  void on_tick(const Twin& twin) override { follow(twin); }
  void on_action(const Twin& twin, const Step& /*step*/) override { follow(twin); }
  // Going back in time is no power cut, unless the devices were off then.
  void on_state_restored(const Twin& twin, bool /*from_start*/) override {
    line_changes_ = -1;
    for (int i = 0; i < std::ssize(outages_); ++i)
      outages_[i] = twin.has_power(i) ? twin.outages(i) : -1;
  }

 private:
  void follow(const Twin& twin) {
    if (std::exchange(line_changes_, twin.line_changes()) == twin.line_changes()) return;
    for (int i = 0; i < std::ssize(outages_); ++i) {
      if (!transports_[i]) continue;
      transports_[i]->set_accepting(twin.accepts(i));
      if (std::exchange(outages_[i], twin.outages(i)) != twin.outages(i))
        transports_[i]->drop_clients();
    }
  }

  const std::vector<std::unique_ptr<bus::Transport>>& transports_;
  std::vector<int> outages_;
  int line_changes_ = -1;
};

std::string place_of(const Endpoint& endpoint, const bus::TransportSpec& where) {
  if (!where.is_socket()) return where.path.string();
  const std::string host =
      where.host.find(':') == std::string::npos ? where.host : "[" + where.host + "]";
  return fmt::format("{}://{}:{}", endpoint.station ? transport_name(endpoint) : "http", host,
                     where.port);
}

std::string station_place(const Endpoint& endpoint) {
  const bus::profinet::Setup& setup = endpoint.profinet.value();
  return fmt::format("{}, as {} with the MAC address {}", endpoint.transport.interface_name,
                     in_quotes(setup.settings.name), bus::profinet::mac_text(setup.mac));
}

}  // namespace

OpenEndpoints::OpenEndpoints(boost::asio::io_context& loop, Bench& bench, Pacer& pacer,
                             const EndpointOptions& options)
    : rail_(bench.twin().rail()) {
  if (options.log_frames) {
    frame_log_ = std::make_unique<FrameLog>();
    bench.watch(*frame_log_);
  }
  for (const Endpoint& endpoint : rail_.endpoints) {
    bus::TransportSpec spec = endpoint.transport;
    if (options.any_port) spec.port = 0;
    if (!options.bind.empty()) spec.host = options.bind;
    try {
      if (endpoint.profinet) {
        open_interface(loop, bench, spec.interface_name);
        transports_.emplace_back();
        continue;
      }
      if (endpoint.station) {
        responders_.push_back(std::make_unique<BusResponder>(bench, transports_.size()));
        transports_.push_back(bus::open_transport(loop, spec, *responders_.back()));
        if (endpoint.slave_count() > 0)
          watchdogs_.push_back(run_slave_watchdogs(loop, bench, std::ssize(transports_) - 1));
        continue;
      }
      const bool exposed = !is_loopback(spec.host);
      if (exposed && options.token.empty() && made_token_.empty()) made_token_ = make_token();
      if (!api_) api_.emplace(bench, pacer);
      const Guard guard{options.token.empty() && exposed ? made_token_ : options.token, exposed,
                        options.allowed_hosts};
      transports_.push_back(open_http(loop, spec, guard, *api_));
    } catch (const bus::TransportError& error) {
      throw InputError(fmt::format("endpoint {}: {}", in_quotes(endpoint.name), error.what()));
    }
  }
  keeper_ = std::make_unique<ConnectionKeeper>(transports_);
  bench.watch(*keeper_);
  for (std::size_t i = 0; i < transports_.size(); ++i) {
    const Endpoint& endpoint = rail_.endpoints[i];
    spdlog::info(
        "{}: {} on {}", endpoint.name, protocol_name(endpoint),
        transports_[i] ? place_of(endpoint, transports_[i]->where()) : station_place(endpoint));
  }
  if (!made_token_.empty()) {
    spdlog::warn(
        "HTTP is not on loopback, so it requires a token. This run's is {}; choose your own with "
        "--token",
        made_token_);
  }
}

void OpenEndpoints::open_interface(boost::asio::io_context& loop, Bench& bench,
                                   const std::string& name) {
  if (interfaces_.contains(name)) return;
  std::vector<int> there;
  for (int i = 0; i < std::ssize(rail_.endpoints); ++i) {
    if (rail_.endpoints[i].transport.interface_name == name) there.push_back(i);
  }
  interfaces_[name] = std::make_unique<ProfinetLink>(loop, bench, std::move(there));
}

void OpenEndpoints::finish() {
  for (const auto& transport : transports_) {
    if (transport) transport->finish();
  }
}

std::string OpenEndpoints::page_address() const {
  for (std::size_t i = 0; i < transports_.size(); ++i) {
    if (!rail_.endpoints[i].station) return place_of(rail_.endpoints[i], transports_[i]->where());
  }
  return "";
}

std::string OpenEndpoints::ready_line() const {
  Json line{{"ready", true}, {"endpoints", Json::object()}};
  for (std::size_t i = 0; i < transports_.size(); ++i) {
    if (const auto& setup = rail_.endpoints[i].profinet) {
      line["endpoints"][rail_.endpoints[i].name] = {
          {"interface", rail_.endpoints[i].transport.interface_name},
          {"mac", bus::profinet::mac_text(setup->mac)},
          {"station", setup->settings.name},
          {"ip", bus::profinet::suite_text(setup->settings.ip)}};
      continue;
    }
    const bus::TransportSpec& where = transports_[i]->where();
    line["endpoints"][rail_.endpoints[i].name] =
        where.is_socket() ? Json{{"host", where.host}, {"port", where.port}}
                          : Json{{"path", where.path.string()}};
  }
  if (!made_token_.empty()) line["token"] = made_token_;
  return to_text(line);
}

}  // namespace zonetwin::sim
