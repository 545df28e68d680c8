#include "sim/server/http/api.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/io/text_file.hpp"
#include "sim/scenario/steps/script_reader.hpp"
#include "sim/server/web/page_server.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::string_view body_name = "request";

// It has no folder, so it cannot name a file.
std::shared_ptr<const Document> read_body(std::string_view body) {
  return std::make_shared<const Document>(decode_text(body, body_name), std::string(body_name));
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
  Response response = error_response(405, fmt::format("use {} here", allowed));
  response.allow = allowed == "GET" ? "GET, HEAD" : allowed == "POST" ? "POST" : "GET, HEAD, POST";
  return response;
}

}  // namespace

Api::Api(Bench& bench, Pacer& pacer)
    : bench_(bench), pacer_(pacer), page_(std::make_unique<PageServer>(bench)) {}

Api::~Api() = default;

Api::Cancel Api::handle(Request request, const Respond& respond) {
  const auto ticket = std::make_shared<std::optional<Pacer::Ticket>>();
  pacer_.take_turn([this, request = std::move(request), respond, ticket]() mutable {
    try {
      *ticket = serve(request, respond);
    } catch (const InputError& error) {
      respond(error_response(400, error.what()));
    }
  });
  return
      [this, ticket] { pacer_.take_turn([this, ticket] { pacer_.cancel(ticket->value_or(0)); }); };
}

std::optional<Pacer::Ticket> Api::serve(Request& request, const Respond& respond) {
  const std::string path = request.path();
  if (request.method == "POST" && path == "/api/v1/steps")
    return play(std::move(request.body), respond);
  if (request.method == "POST" && path == "/api/v1/reset") {
    pacer_.interrupt("a reset");
    return play(R"([{"reset": true}])", [this, respond](const Response&) { respond(clock()); });
  }
  respond(route(request));
  return std::nullopt;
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
    const Shape shape(twin);
    const bool is_large = twin.plant().loads() > 32 && std::ranges::count(path, '/') < 3;
    const auto run = [&](const std::function<void()>& work) {
      is_large || path.find('*') != std::string_view::npos ? bench_.pace().run_aside(work) : work();
    };
    std::vector<Value> found;
    run([&] { found = find_values(shape, path); });
    std::vector<double> numbers;
    numbers.reserve(found.size());
    for (const Value& value : found) {
      if (numbers.size() % 1024 == 1023) bench_.pace().breathe();
      numbers.push_back(value.read(twin));
    }
    // Written by hand: a JSON object that keeps its order takes quadratic time to fill.
    std::string body = "{";
    run([&] {
      for (std::size_t i = 0; i < found.size(); ++i)
        body += fmt::format("{}{}:{}", i > 0 ? "," : "", json_string(found[i].path),
                            format_value(found[i].type, numbers[i]));
      body += '}';
      found = std::vector<Value>();
    });
    return {200, std::move(body)};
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

Pacer::Ticket Api::play(std::string steps, const Respond& respond) {
  constexpr std::size_t short_bytes = 4096;
  std::shared_ptr<const Document> document;
  const bool is_long = steps.size() > short_bytes;
  const auto parse = [&] { document = read_body(std::move(steps)); };
  is_long ? bench_.pace().run_aside(parse) : parse();
  const Node root = document->root();
  return pacer_.play(
      read_script(std::move(document), root, bench_), true,
      [this, respond](const Player& player) { respond(verdict(player, bench_.twin())); });
}

}  // namespace zonetwin::sim
