// A request through the guard and into the API, without a socket. The input's lines are method,
// target, Host, Origin and Authorization, and the rest is the body.
#include "bus_emulators/transport/asio.hpp"
#include "sim/rail/starter.hpp"
#include "sim/server/http/api.hpp"
#include "sim/server/http/guard.hpp"
#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {
namespace {

using namespace sim;

Request read_request(std::string_view input) {
  Request request;
  for (std::string* field : {&request.method, &request.target, &request.host,
                             &request.origin.emplace(), &request.authorization}) {
    *field = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(field->size() + 1, input.size()));
    std::erase(*field, '\0');  // the HTTP parser lets none through
  }
  if (request.origin->empty()) request.origin.reset();
  request.body = input;
  return request;
}

// A name that an outsider can own has a letter, and is not "localhost".
bool is_foreign(const std::string& host) {
  std::string letters;
  for (const unsigned char letter : host) {
    if (std::isalpha(letter) != 0) letters += static_cast<char>(std::tolower(letter));
  }
  return !letters.empty() && letters != "localhost";
}

void require_json(const Response& response) {
  try {
    if (response.content_type == "application/json") Document(response.body, "response").root();
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

void run_http(std::string_view input) {
  const Request request = read_request(input);
  require(Request{.target = percent_encode(request.target)}.path() == request.target,
          "a path reads back");
  request.query("token");
  if (const auto refusal = Guard{"secret"}.refuse(request)) return require_json(*refusal);
  require(!is_foreign(request.host), "only loopback is a Host");
  require(!request.origin || request.origin->ends_with("//" + request.host), "the Origin is ours");

  static const Bench fresh(std::make_shared<const Rail>(default_rail()), 1);
  Bench bench = fresh;
  bus::asio::io_context loop;  // never run, so no step takes time
  Pacer pacer(loop, bench, 1, true);
  Api(bench, pacer).handle(request, [&](const Response& response) {
    const bool has_data = response.status == 200 && (response.content_type.ends_with("json") ||
                                                     response.content_type.starts_with("text/csv"));
    require(!has_data || request.authorization == "Bearer secret",
            "the twin's data need the token");
    require_json(response);
  });
}

Seeds http_seeds() {
  const std::string heading = "\nlocalhost:8080\nhttp://localhost:8080\nBearer secret\n";
  return {"GET\n/api/v1/values/oven/zone/1/RP%2B?token=1&b\n127.0.0.1\n\nBearer secret\n",
          "GET\n/api/v1/findings\n[::1]:80\n\n\n",
          "POST\n/api/v1/clock" + heading + R"({"paused": true, "speed": "max"})",
          "GET\n/index.html" + heading,
          "GET\n/api/v1/summary" + heading,
          "GET\n/api/v1/frames?endpoint=fe3&after=0" + heading,
          "GET\n/api/v1/devices/oven/parameters.csv" + heading,
          "GET\n/api/v1/devices/oven/trend?zones=1-2&span=1min" + heading,
          "POST\n/api/v1/reset" + heading,
          "POST\n/api/v1/steps" + heading +
              R"([{"send": "fe3", "text": "G01?KAN="}, {"expect": {"oven/ENA": 0}}])"};
}

}  // namespace

std::vector<Target> http_targets() { return {{"http", 3000, run_http, http_seeds}}; }

}  // namespace zonetwin::fuzz
