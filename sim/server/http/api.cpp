#include "sim/server/http/api.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "sim/io/text_file.hpp"
#include "sim/scenario/steps/script_reader.hpp"
#include "sim/server/web/page_server.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::string_view body_name = "request";

// It has no folder, so it cannot name a file.
std::shared_ptr<const Document> read_body(std::string body) {
  return std::make_shared<const Document>(decode_text(std::move(body), body_name),
                                          std::string(body_name));
}

Response verdict(const Player& player, const Twin& twin) {
  Json body{{"passed", !player.failure()}};
  if (!player.replies().empty()) body["replies"] = player.replies();
  if (const auto& failure = player.failure()) {
    body.update({{"message", summary(*failure)},
                 {"step", failure->step},
                 {"time_s", to_seconds(failure->time)},
                 {"path", failure->path},
                 {"expected", failure->expected},
                 {"actual", failure->actual},
                 {"seed", twin.seed()},
                 {"events", Json::array()}});
    for (const EventLine& event : failure->events) {
      body["events"].push_back(
          {{"time_s", to_seconds(event.tick)}, {"source", event.source}, {"text", event.text}});
    }
  }
  return {200, to_text(body)};
}

Response wrong_method(std::string_view allowed) {
  return error_response(405, fmt::format("use {} here", allowed));
}

}  // namespace

Api::Api(Bench& bench, Pacer& pacer)
    : bench_(bench), pacer_(pacer), page_(std::make_unique<PageServer>(bench)) {}

Api::~Api() = default;

Api::Cancel Api::handle(const Request& request, const Respond& respond) {
  const std::string path = request.path();
  if (request.method == "POST" && path == "/api/v1/steps") return play(request.body, respond);
  if (request.method == "POST" && path == "/api/v1/reset") {
    pacer_.interrupt("a reset");
    return play(R"([{"reset": true}])", [this, respond](const Response&) { respond(clock()); });
  }
  respond(route(request));
  return {};
}

Response Api::route(const Request& request) {
  constexpr std::string_view values_route = "/api/v1/values/";
  const std::string path = request.path();
  const bool get = request.method == "GET";
  if ((path + "/").starts_with(values_route)) {
    return get ? values(std::string_view(path).substr(std::min(path.size(), values_route.size())))
               : wrong_method("GET");
  }
  if (path == "/api/v1/clock")
    return get                        ? clock()
           : request.method == "POST" ? set_clock(request)
                                      : wrong_method("GET or POST");
  if (path == "/api/v1/findings") return get ? findings() : wrong_method("GET");
  if (path == "/api/v1/steps" || path == "/api/v1/reset") return wrong_method("POST");
  if (auto answer = page_->get(request)) return get ? std::move(*answer) : wrong_method("GET");
  return error_response(404, fmt::format("there is no route {}", in_quotes(path)));
}

Response Api::values(std::string_view path) const {
  const Twin& twin = bench_.twin();
  try {
    // Written by hand: a JSON object that keeps its order takes quadratic time to fill.
    std::string body = "{";
    for (const Value& value : find_values(twin, path)) {
      body += fmt::format("{}{}:{}", body.size() > 1 ? "," : "", json_string(value.path),
                          format_value(value.type, value.read(twin)));
    }
    return {200, body + "}"};
  } catch (const InputError& error) {
    return error_response(404, error.what());
  }
}

Response Api::clock() const {
  const std::string speed =
      pacer_.speed() == max_speed ? "\"max\"" : fmt::format("{}", pacer_.speed());
  return {200, fmt::format(R"({{"paused":{},"speed":{},"time_s":{}}})", pacer_.paused(), speed,
                           to_seconds(bench_.twin().now()))};
}

Response Api::set_clock(const Request& request) {
  const auto document = read_body(request.body);
  const Node root = document->root();
  // What GET gave may be sent back, but only steps move time.
  root.allow({"paused", "speed", "time_s"});
  const auto paused = root.find("paused");
  double speed = pacer_.speed();
  if (const auto given = root.find("speed")) {
    speed = given->blame(
        [&] { return parse_speed(given->is_text() ? given->text() : to_text(given->json())); });
  }
  pacer_.set(paused ? paused->boolean() : pacer_.paused(), speed);
  return clock();
}

Response Api::findings() const {
  const Twin& twin = bench_.twin();
  Json list = Json::array();
  for (const Finding& finding : twin.findings().list()) {
    list.push_back({{"kind", bus::finding_names[static_cast<int>(finding.kind)]},
                    {"endpoint", twin.rail().endpoints[finding.endpoint].name},
                    {"count", finding.count},
                    {"message", finding.message}});
  }
  return {200, to_text(list)};
}

Api::Cancel Api::play(std::string steps, const Respond& respond) {
  const auto document = read_body(std::move(steps));
  const Pacer::Ticket ticket = pacer_.play(
      read_script(document, document->root(), bench_), true,
      [this, respond](const Player& player) { respond(verdict(player, bench_.twin())); });
  return [this, ticket] { pacer_.cancel(ticket); };
}

}  // namespace zonetwin::sim
