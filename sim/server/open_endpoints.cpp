#include "sim/server/open_endpoints.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <nlohmann/json.hpp>

#include "sim/rail/endpoint_reader.hpp"
#include "sim/server/bus_monitor.hpp"
#include "sim/server/http/guard.hpp"
#include "sim/server/http/server.hpp"

namespace zonetwin::sim {
namespace {

class BusResponder : public bus::Responder {
 public:
  BusResponder(Bench& bench, int endpoint) : bench_(bench), endpoint_(endpoint) {}

  bus::Framing framing() const override { return bench_.twin().framing(endpoint_); }
  int request_delay_ms() override { return bench_.request_delay_ms(endpoint_); }
  bus::Delivery respond(bus::ByteView piece) override { return bench_.exchange(endpoint_, piece); }

 private:
  Bench& bench_;
  int endpoint_;
};

std::string place_of(const Endpoint& endpoint, const bus::TransportSpec& where) {
  if (!where.is_socket()) return where.path.string();
  const std::string host =
      where.host.find(':') == std::string::npos ? where.host : "[" + where.host + "]";
  return fmt::format("{}://{}:{}", endpoint.station ? transport_name(endpoint) : "http", host,
                     where.port);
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
      if (endpoint.station) {
        responders_.push_back(std::make_unique<BusResponder>(bench, transports_.size()));
        transports_.push_back(bus::open_transport(loop, spec, *responders_.back()));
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
  for (std::size_t i = 0; i < transports_.size(); ++i) {
    const Endpoint& endpoint = rail_.endpoints[i];
    spdlog::info("{}: {} on {}", endpoint.name, protocol_name(endpoint),
                 place_of(endpoint, transports_[i]->where()));
  }
  if (!made_token_.empty()) {
    spdlog::warn(
        "HTTP is not on loopback, so it requires a token. This run's is {}; choose your own with "
        "--token",
        made_token_);
  }
}

std::string OpenEndpoints::ready_line() const {
  Json line{{"ready", true}, {"endpoints", Json::object()}};
  for (std::size_t i = 0; i < transports_.size(); ++i) {
    const bus::TransportSpec& where = transports_[i]->where();
    line["endpoints"][rail_.endpoints[i].name] =
        where.is_socket() ? Json{{"host", where.host}, {"port", where.port}}
                          : Json{{"path", where.path.string()}};
  }
  if (!made_token_.empty()) line["token"] = made_token_;
  return to_text(line);
}

}  // namespace zonetwin::sim
