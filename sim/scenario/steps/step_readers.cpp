#include "sim/scenario/steps/step_readers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bus_emulators/fe3/bus.hpp"
#include "bus_emulators/fe3/frame.hpp"
#include "sim/io/limits.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/twin/faults/sites.hpp"

namespace zonetwin::sim {
namespace {

// Calls `visit` with the values that each key of an object names, and with the key's own value.
template <class Visit>
void for_each_path(const Node& object, const Shape& shape, Visit visit) {
  const auto members = object.members();
  if (members.empty()) object.fail("this names no value");
  for (const auto& member : members) {
    if (member.first.empty()) member.second.fail("a path cannot be empty");
    visit(member.second.blame([&] { return find_watched_values(shape, member.first); }),
          member.second);
  }
}

Checks read_checks(const Node& object, const Shape& shape) {
  Checks checks;
  for_each_path(object, shape, [&](std::vector<Value> values, const Node& condition) {
    for (Value& value : values) {
      const Condition wanted = read_condition(condition, value.type);
      checks.add(std::move(value), wanted);
    }
  });
  return checks;
}

step::Measure::Group read_group(std::vector<Value> values, const Node& entry) {
  Names keys = names_of(metrics());
  keys.insert(keys.end(), {"target", "band"});
  entry.allow(keys);
  step::Measure::Group group{std::move(values)};
  if (const auto band = entry.find("band")) group.band = band->number(0, 1e15);
  for (const Metric& metric : metrics()) {
    const auto limit = entry.find(metric.name);
    if (!limit) continue;
    if (metric.needs_target) group.target = entry.at("target").number(-1e15, 1e15);
    group.limits.emplace_back(&metric, read_condition(*limit, ValueType::real));
  }
  if (group.limits.empty())
    entry.fail(R"(this limits nothing; add a figure such as "overshoot": {"max": 3})");
  return group;
}

}  // namespace

Ticks read_ticks(const Node& duration) {
  if (duration.is_number()) duration.fail(R"(a duration is a text with its unit, such as "10s")");
  const std::string& text = duration.text();
  return duration.blame([&] { return parse_ticks(text); });
}

Ticks read_some_ticks(const Node& duration) {
  const Ticks ticks = read_ticks(duration);
  if (ticks == 0) duration.fail("this must last at least 100ms");
  return ticks;
}

Action read_set(const Node& step, const Shape& shape) {
  step.allow({"set"});
  step::Set set;
  for_each_path(step.at("set"), shape, [&](std::vector<Value> values, const Node& to) {
    for (Value& value : values) {
      if (!value.is_settable()) to.fail(fmt::format("{} is read-only", value.path));
      const double number = read_scalar(to, value.type, value.min, value.max);
      if (number > value.max && value.type == ValueType::boolean)
        to.fail(fmt::format("{} can only be set to false", value.path));
      set.assignments.push_back({std::move(value), number, to});
    }
  });
  // Inputs and switches come before all parameters, and `setpoint_c` goes with the setpoint.
  std::ranges::stable_sort(set.assignments, {}, [&](const step::Set::Assignment& assignment) {
    const Value& value = assignment.value;
    if (value.parameter != nullptr) return write_rank(*value.parameter);
    return value.path.ends_with("/setpoint_c") ? write_rank({.setting = core::Setting::setpoint})
                                               : 0;
  });
  return set;
}

Action read_wait(const Node& step, const Shape& /*shape*/) {
  step.allow({"wait"});
  return step::Watch{.ticks = read_ticks(step.at("wait"))};
}

Action read_expect(const Node& step, const Shape& shape) {
  step.allow({"expect"});
  return step::Watch{.checks = read_checks(step.at("expect"), shape)};
}

Action read_until(const Node& step, const Shape& shape) {
  step.allow({"until", "within"});
  return step::Watch{step::Watch::Kind::until, read_checks(step.at("until"), shape),
                     read_ticks(step.at("within"))};
}

Action read_hold(const Node& step, const Shape& shape) {
  step.allow({"hold", "for"});
  return step::Watch{step::Watch::Kind::hold, read_checks(step.at("hold"), shape),
                     read_ticks(step.at("for"))};
}

Action read_measure(const Node& step, const Shape& shape) {
  step.allow({"measure", "for"});
  step::Measure measure{.ticks = read_some_ticks(step.at("for"))};
  for_each_path(step.at("measure"), shape, [&](std::vector<Value> values, const Node& entry) {
    measure.groups.push_back(read_group(std::move(values), entry));
  });
  return measure;
}

namespace {

struct NamedDirection {
  std::string_view name;
  Direction direction;
};
constexpr std::array<NamedDirection, 3> directions{
    {{"request", Direction::request}, {"reply", Direction::reply}, {"both", Direction::both}}};

std::vector<Site> read_sites(const Node& at, const FaultKind* kind, const Rail& rail) {
  const std::string& name = at.text();
  std::vector<Site> sites = at.blame([&] { return find_sites(rail, name); });
  if (kind == nullptr || can_strike(rail, *kind, sites.front())) return sites;
  std::string possible;
  for (const FaultKind& other : fault_kinds()) {
    if (can_strike(rail, other, sites.front()))
      possible += fmt::format("{}{}", possible.empty() ? "" : ", ", other.name);
  }
  at.fail(
      fmt::format("{} cannot happen at {}; these can: {}", kind->name, in_quotes(name), possible));
}

void check_terminal(const Node& step, const Rail& rail, const Site& site) {
  const auto output = step.find("output");
  if (!output) return;
  const core::ModuleType& type =
      *rail.devices[site.index].controller.modules().modules()[site.module].type;
  const int outputs = type.count(core::Space::output);
  if (output->integer(1, core::outputs_per_module) > outputs)
    output->fail(fmt::format("the module {} has only the outputs 1 to {}", type.name, outputs));
}

}  // namespace

Action read_inject(const Node& step, const Shape& shape) {
  const FaultKind& kind = step.at("inject").choice("fault", fault_kinds());
  Names keys = names_of(kind.settings);
  keys.insert(keys.end(), {"inject", "at", "for"});
  if (kind.has_direction()) keys.emplace_back("direction");
  step.allow(keys);

  Fault fault = make_fault(kind, {});
  for (std::size_t i = 0; i < kind.settings.size(); ++i) {
    const FaultSetting& setting = kind.settings[i];
    if (const auto value = step.find(setting.name))
      fault.settings[i] = read_scalar(*value, setting.whole ? ValueType::integer : ValueType::real,
                                      setting.min, setting.max);
  }
  if (const auto direction = step.find("direction"))
    fault.direction = direction->choice("direction", directions).direction;
  step::Inject inject;
  if (const auto duration = step.find("for")) inject.ticks = read_some_ticks(*duration);
  for (const Site& site : read_sites(step.at("at"), &kind, *shape.rail)) {
    fault.site = site;
    check_terminal(step, *shape.rail, site);
    inject.faults.push_back(fault);
  }
  return inject;
}

Action read_clear(const Node& step, const Shape& shape) {
  step.allow({"clear", "at"});
  step::Clear clear;
  if (step.at("clear").text() != "all")
    clear.kind = &step.at("clear").choice("fault", fault_kinds());
  if (const auto at = step.find("at")) clear.sites = read_sites(*at, clear.kind, *shape.rail);
  return clear;
}

Action read_power_cycle(const Node& step, const Shape& shape) {
  step.allow({"power_cycle", "for"});
  const std::vector<Device>& devices = shape.rail->devices;
  const auto device =
      static_cast<int>(&step.at("power_cycle").choice("device", devices) - devices.data());
  const auto duration = step.find("for");
  if (!duration) return step::PowerCycle{device};
  const std::span<const FaultKind> kinds = fault_kinds();
  return step::Inject{{make_fault(*find_named(kinds, "power_off"), {SiteKind::device, device})},
                      read_some_ticks(*duration)};
}

namespace {

using bus::Bytes;

// "G01{ack}" and "G01\u0006" are the same, and neither has a checksum.
Bytes fe3_reply(std::string text, bool ack_etx) {
  if (text.ends_with("{ack}") || text.ends_with("{nak}")) {
    text.replace(text.size() - 5, 5, 1, text.ends_with("{ack}") ? bus::fe3::ack : bus::fe3::nak);
  }
  if (text.ends_with(bus::fe3::ack) || text.ends_with(bus::fe3::nak)) {
    if (ack_etx) text += bus::fe3::etx;
  } else if (!text.empty() && !text.ends_with(bus::fe3::etx)) {
    return bus::fe3::seal(text);
  }
  return {text.begin(), text.end()};
}

// Hex, in which "??" is any byte.
std::vector<int> hex_pattern(std::string_view text) {
  std::vector<int> pattern;
  for (;;) {
    const std::size_t any = text.find("??");
    for (const std::uint8_t byte : parse_hex(text.substr(0, any))) pattern.push_back(byte);
    if (any == std::string_view::npos) return pattern;
    pattern.push_back(-1);
    text.remove_prefix(any + 2);
  }
}

}  // namespace

Action read_send(const Node& step, const Shape& shape) {
  step.allow({"send", "text", "hex", "reply", "timeout", "whole"});
  const std::vector<Endpoint>& endpoints = shape.rail->endpoints;
  const Endpoint& endpoint = step.at("send").choice("endpoint", endpoints);
  if (!endpoint.station) step.at("send").fail("steps can be sent to a bus, but not to HTTP");
  step::Send send{.endpoint = static_cast<int>(&endpoint - endpoints.data()),
                  .as_text = step.find("text").has_value()};
  if (send.as_text == step.find("hex").has_value()) step.fail(R"(give either "text" or "hex")");

  const Node request = step.at(send.as_text ? "text" : "hex");
  const std::string& text = request.text();
  if (send.as_text && endpoint.station->protocol != &bus::fe3::protocol)
    request.fail(R"("text" is for FE3; use "hex" here)");
  send.request =
      send.as_text ? bus::fe3::seal(text) : request.blame([&] { return parse_hex(text); });
  if (text.empty() || send.request.empty() || send.request.size() > limits::send_bytes) {
    request.fail(fmt::format("a request has 1 to {} bytes", limits::send_bytes));
  }
  if (const auto reply = step.find("reply")) {
    const std::string wanted = reply->is_null() ? "" : reply->text();
    if (send.as_text) {
      const Bytes bytes = fe3_reply(wanted, (*endpoint.station)[bus::fe3::ack_etx] != 0);
      send.reply.emplace(bytes.begin(), bytes.end());
    } else {
      send.reply = reply->blame([&] { return hex_pattern(wanted); });
    }
  }
  if (const auto timeout = step.find("timeout")) {
    const std::string& duration = timeout->text();
    send.timeout_ms = timeout->blame([&] { return parse_milliseconds(duration); });
  }
  if (const auto whole = step.find("whole")) send.whole = whole->boolean();
  return send;
}

std::string show_reply(const step::Send& send, bus::ByteView reply) {
  if (reply.empty()) return "no reply";
  if (!send.as_text) return format_hex(reply);
  std::string shown;
  for (const char letter : bus::fe3::unseal(reply).value_or(bus::as_text(reply))) {
    switch (letter) {
      case bus::fe3::ack: shown += "{ack}"; break;
      case bus::fe3::nak: shown += "{nak}"; break;
      case bus::fe3::etx: shown += "{etx}"; break;
      default:
        shown += letter >= ' ' && letter <= '~' ? std::string(1, letter)
                                                : fmt::format("{{{:02X}}}", letter & 0xFF);
    }
  }
  return shown;
}

}  // namespace zonetwin::sim
