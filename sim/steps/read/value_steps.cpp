// The steps that set values and watch them.
#include <fmt/core.h>

#include <algorithm>

#include "sim/device/models.hpp"
#include "sim/steps/read/action_reader.hpp"

namespace zonetwin::sim {
namespace {

// Calls `visit` with the values that each key of an object names, and with the key's own value.
template <class Visit>
void for_each_path(const Node& object, const Twin& twin, Visit visit) {
  const auto members = object.members();
  if (members.empty()) object.fail("this names no value");
  for (const auto& member : members) {
    if (member.first.empty()) member.second.fail("a path cannot be empty");
    visit(member.second.blame([&] { return find_values(twin, member.first); }), member.second);
  }
}

std::vector<step::Check> read_checks(const Node& object, const Twin& twin) {
  std::vector<step::Check> checks;
  for_each_path(object, twin, [&](std::vector<Value> values, const Node& condition) {
    for (Value& value : values) {
      const Condition wanted = read_condition(condition, value.type);
      checks.push_back({std::move(value), wanted});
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

Action read_set(const Node& step, const Twin& twin) {
  step.allow({"set"});
  step::Set set;
  for_each_path(step.at("set"), twin, [&](std::vector<Value> values, const Node& to) {
    for (Value& value : values) {
      if (value.writer == nullptr) to.fail(fmt::format("{} is read-only", value.path));
      const double number = read_scalar(to, value.type, value.min, value.max);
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

Action read_wait(const Node& step, const Twin& /*twin*/) {
  step.allow({"wait"});
  return step::Watch{.ticks = read_ticks(step.at("wait"))};
}

Action read_expect(const Node& step, const Twin& twin) {
  step.allow({"expect"});
  return step::Watch{.checks = read_checks(step.at("expect"), twin)};
}

Action read_until(const Node& step, const Twin& twin) {
  step.allow({"until", "within"});
  return step::Watch{step::Watch::Kind::until, read_checks(step.at("until"), twin),
                     read_ticks(step.at("within"))};
}

Action read_hold(const Node& step, const Twin& twin) {
  step.allow({"hold", "for"});
  return step::Watch{step::Watch::Kind::hold, read_checks(step.at("hold"), twin),
                     read_ticks(step.at("for"))};
}

Action read_measure(const Node& step, const Twin& twin) {
  step.allow({"measure", "for"});
  step::Measure measure{.ticks = read_some_ticks(step.at("for"))};
  for_each_path(step.at("measure"), twin, [&](std::vector<Value> values, const Node& entry) {
    measure.groups.push_back(read_group(std::move(values), entry));
  });
  return measure;
}

}  // namespace zonetwin::sim
