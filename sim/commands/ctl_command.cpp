#include "sim/commands/ctl_command.hpp"

#include <fmt/core.h>

#include <array>
#include <deque>
#include <nlohmann/json.hpp>

#include "sim/commands/exit_status.hpp"
#include "sim/io/document.hpp"
#include "sim/io/text_file.hpp"
#include "sim/server/http/client.hpp"

namespace zonetwin::sim {
namespace {

struct Action {
  std::string_view name;
  std::string_view arguments;
};
constexpr std::array<Action, 19> actions{{
    {"get", "[PATH]"},
    {"set", "PATH VALUE, or PATH=VALUE..."},
    {"expect", "PATH VALUE|MIN..MAX"},
    {"until", "PATH VALUE|MIN..MAX DURATION"},
    {"hold", "PATH VALUE|MIN..MAX DURATION"},
    {"wait", "DURATION"},
    {"inject", "FAULT AT [SETTING=VALUE...]"},
    {"clear", "FAULT|all [AT]"},
    {"power_cycle", "DEVICE"},
    {"send", "ENDPOINT text=TELEGRAM|hex=BYTES"},
    {"save", "NAME"},
    {"restore", "NAME"},
    {"steps", "FILE"},
    {"reset", ""},
    {"pause", ""},
    {"resume", ""},
    {"speed", "N|max"},
    {"clock", ""},
    {"findings", ""},
}};

// A number, true, false, MIN..MAX with either end left out, or else a text.
Json literal(const std::string& word) {
  const std::size_t dots = word.find("..");
  if (dots != std::string::npos) {
    Json range = Json::object();
    if (dots > 0) range["min"] = literal(word.substr(0, dots));
    if (dots + 2 < word.size()) range["max"] = literal(word.substr(dots + 2));
    return range;
  }
  const Json parsed = Json::parse(word, nullptr, false);
  return parsed.is_number() || parsed.is_boolean() ? parsed : Json(word);
}

class Arguments {
 public:
  explicit Arguments(const std::vector<std::string>& words)
      : action(find_named(actions, words.front())), rest_(words.begin() + 1, words.end()) {
    if (action == nullptr) throw InputError(unknown("action", words.front(), names_of(actions)));
  }

  std::size_t left() const { return rest_.size(); }
  [[noreturn]] void fail() const {
    throw InputError(fmt::format("usage: zonetwin ctl {} {}", action->name, action->arguments));
  }

  std::string next() {
    if (rest_.empty()) fail();
    std::string word = std::move(rest_.front());
    rest_.pop_front();
    return word;
  }

  // Adds "KEY=VALUE" or "KEY VALUE" to an object, until `keep` words are left.
  Json pairs(Json object, std::size_t keep = 0, bool as_text = false) {
    while (left() > keep) {
      const std::string word = next();
      const std::size_t equals = word.find('=');
      const std::string value = equals == std::string::npos ? next() : word.substr(equals + 1);
      const std::string key = word.substr(0, equals);
      // A later value replaces an earlier one in a `set`, but no condition may be lost.
      if (object.contains(key) && action->name != "set")
        throw InputError(fmt::format("{} is given twice; write one condition, such as MIN..MAX",
                                     in_quotes(key)));
      object[key] = as_text ? Json(value) : literal(value);
    }
    if (object.empty()) fail();
    return object;
  }

  const Action* action;

 private:
  std::deque<std::string> rest_;
};

Json make_step(Arguments& arguments) {
  const std::string verb(arguments.action->name);
  if (verb == "set" || verb == "expect") return {{verb, arguments.pairs(Json::object())}};
  if (verb == "until" || verb == "hold") {
    const Json conditions = arguments.pairs(Json::object(), 1);
    return {{verb, conditions}, {verb == "until" ? "within" : "for", arguments.next()}};
  }
  Json step{{verb, arguments.next()}};
  if (verb == "inject" || (verb == "clear" && arguments.left() > 0)) step["at"] = arguments.next();
  const bool has_settings = verb == "inject" || verb == "send" || verb == "power_cycle";
  return has_settings ? arguments.pairs(step, 0, verb == "send") : step;
}

Request make_request(Arguments& arguments) {
  const std::string verb(arguments.action->name);
  const auto post = [](std::string_view route, std::string body) {
    return Request{
        .method = "POST", .target = fmt::format("/api/v1/{}", route), .body = std::move(body)};
  };
  if (verb == "get")
    return {"GET",
            "/api/v1/values/" + (arguments.left() > 0 ? percent_encode(arguments.next()) : "")};
  if (verb == "clock" || verb == "findings") return {"GET", "/api/v1/" + verb};
  if (verb == "reset") return post("reset", "");
  if (verb == "pause" || verb == "resume")
    return post("clock", to_text({{"paused", verb == "pause"}}));
  if (verb == "speed") return post("clock", to_text({{"speed", literal(arguments.next())}}));
  if (verb == "steps") return post("steps", read_text(arguments.next()));
  return post("steps", to_text(Json::array({make_step(arguments)})));
}

}  // namespace

std::string ctl_usage() {
  std::string usage = "Actions:\n";
  for (const Action& action : actions)
    usage += fmt::format("  {:<12}{}\n", action.name, action.arguments);
  return usage;
}

int run_ctl(const CtlOptions& options) {
  Arguments arguments(options.words);
  Request request = make_request(arguments);
  if (arguments.left() > 0) arguments.fail();
  if (!options.token.empty()) request.authorization = "Bearer " + options.token;

  const Response response = fetch(options.url, request);
  const nlohmann::json body = nlohmann::json::parse(response.body, nullptr, false);
  if (response.status != 200 || body.is_discarded()) {
    const bool ours = body.is_object() && body.contains("error") && body["error"].is_string();
    throw InputError(ours ? body["error"].get<std::string>()
                          : fmt::format("{} answers with status {}, and is no twin", options.url,
                                        response.status));
  }
  fmt::print("{}\n", response.body);
  return body.is_object() && !body.value("passed", true) ? exit_failed : exit_passed;
}

}  // namespace zonetwin::sim
