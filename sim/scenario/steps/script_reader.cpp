#include "sim/scenario/steps/script_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "sim/io/limits.hpp"
#include "sim/rail/device/device_reader.hpp"
#include "sim/scenario/steps/step_readers.hpp"
#include "sim/scenario/steps/write_trial.hpp"

namespace zonetwin::sim {
namespace {

template <class Checkpoint>
Action read_checkpoint(const Node& step, const Shape& /*shape*/) {
  constexpr std::string_view key = std::is_same_v<Checkpoint, step::Save> ? "save" : "restore";
  step.allow({key});
  const std::string& name = step.at(key).text();
  step.at(key).blame([&] { check_name(name); });
  return Checkpoint{name};
}

Action read_reset(const Node& step, const Shape& /*shape*/) {
  step.allow({"reset"});
  if (!step.at("reset").boolean()) step.at("reset").fail("expected true");
  return step::Reset{};
}

struct Verb {
  std::string_view name;
  ActionReader* read;
};
constexpr std::array<Verb, 13> verbs{{{"set", read_set},
                                      {"wait", read_wait},
                                      {"expect", read_expect},
                                      {"until", read_until},
                                      {"hold", read_hold},
                                      {"measure", read_measure},
                                      {"send", read_send},
                                      {"inject", read_inject},
                                      {"clear", read_clear},
                                      {"power_cycle", read_power_cycle},
                                      {"save", read_checkpoint<step::Save>},
                                      {"restore", read_checkpoint<step::Restore>},
                                      {"reset", read_reset}}};

Action read_action(const Node& step, const Shape& shape) {
  const auto members = step.members();
  const Verb* found = nullptr;
  for (const auto& [key, value] : members) {
    const Verb* verb = find_named(verbs, key);
    if (verb != nullptr && found != nullptr) {
      value.fail(fmt::format(R"(a step does one thing; put "{}" and "{}" into steps of their own)",
                             found->name, key));
    }
    if (verb != nullptr) found = verb;
  }
  if (found == nullptr)
    step.fail(unknown("step", members.empty() ? "" : members.front().first, names_of(verbs)));
  return found->read(step, shape);
}

std::size_t count_values(const Action& action) {
  std::size_t count = 0;
  if (const auto* set = std::get_if<step::Set>(&action)) count = set->assignments.size();
  if (const auto* watch = std::get_if<step::Watch>(&action)) count = watch->checks.values().size();
  if (const auto* inject = std::get_if<step::Inject>(&action)) count = inject->faults.size();
  if (const auto* clear = std::get_if<step::Clear>(&action)) count = clear->sites.size();
  if (const auto* measure = std::get_if<step::Measure>(&action)) {
    for (const step::Measure::Group& group : measure->groups) count += group.values.size();
  }
  return count;
}

// What it waits for may be a client that writes to a device.
bool awaits_client(const Action& action) {
  const auto* watch = std::get_if<step::Watch>(&action);
  return watch != nullptr && watch->kind == step::Watch::Kind::until &&
         std::ranges::any_of(watch->checks.values(), [](const Value& value) {
           return value.parameter != nullptr || value.path.starts_with("endpoint/") ||
                  value.path.ends_with("/setpoint_c");
         });
}

// Whether the devices may have other parameters after it than the `set` steps gave them.
bool unsettles_devices(const Action& action) {
  if (const auto* inject = std::get_if<step::Inject>(&action))
    return inject->faults.front().site.kind == SiteKind::device;
  return awaits_client(action) || std::holds_alternative<step::Send>(action) ||
         std::holds_alternative<step::Restore>(action) ||
         std::holds_alternative<step::Reset>(action) ||
         std::holds_alternative<step::PowerCycle>(action);
}

bool takes_time(const Action& action) {
  const auto* watch = std::get_if<step::Watch>(&action);
  return watch != nullptr ? watch->ticks > 0 : std::holds_alternative<step::Measure>(action);
}

// It simulates nothing. Writes are tried for as long as the parameters follow from the `set` steps
// alone. From there on it asks only whether a step could be right, whatever has happened.
class ScriptCheck {
 public:
  explicit ScriptCheck(const Bench& bench) : bench_(bench), shape_(bench.twin()), trial_(bench) {
    for (const std::string_view name : bench.checkpoint_names()) checkpoints_.emplace(name);
    has_device_fault_ = std::ranges::any_of(bench.twin().faults(), [](const Fault& fault) {
      return fault.site.kind == SiteKind::device;
    });
  }

  Step read(const Node& node) {
    std::optional<Step> step;
    bench_.run_heavy(node, [&] { step = bind(node); });
    Step& read = step.value();
    if (const auto* set = std::get_if<step::Set>(&read.action)) check_writes(*set);
    check_checkpoints(read);
    if (takes_time(read.action)) trial_.let_time_pass();
    const bool may_end_fault =
        takes_time(read.action) || std::holds_alternative<step::Clear>(read.action);
    if (unsettles_devices(read.action) || (has_device_fault_ && may_end_fault))
      state_is_known_ = false;
    return std::move(read);
  }

  void end() { trial_.end(); }

 private:
  Step bind(const Node& node) const {
    try {
      return read_step(node, shape_);
    } catch (const InputError&) {
      if (state_is_known_) throw;
    }
    Shape largest = shape_;
    for (std::size_t i = 0; i < largest.zone_counts.size(); ++i)
      largest.zone_counts[i] = shape_.rail->devices[i].controller.parameters().capacity();
    return read_step(node, largest);
  }

  void check_writes(const step::Set& set) {
    if (state_is_known_) {
      trial_.write(set);
      for (int i = 0; i < std::ssize(shape_.zone_counts); ++i)
        shape_.zone_counts[i] = trial_.zone_count(i);
      return;
    }
    for (const auto& [value, to, node] : set.assignments) {
      if (value.parameter == nullptr) continue;
      const core::Controller& device = shape_.rail->devices[value.owner].controller;
      const auto raw = static_cast<int>(to);
      const core::WriteResult result = check_ever(device.profile(), *value.parameter, raw);
      if (result != core::WriteResult::ok)
        bench_.refuse(node, bus::explain(device, value.zone, *value.parameter, raw, result));
    }
  }

  static core::WriteResult check_ever(const core::Profile& model, const core::Parameter& row,
                                      int raw) {
    if (row.access == core::Access::read_only) return core::WriteResult::read_only;
    const bool may_be_finer = row.scale.is_temperature() &&
                              std::ranges::any_of(model.sensor_types, &core::SensorType::tenths);
    const int fine = may_be_finer ? 10 : 1;
    const bool fits = raw >= std::min(row.limits.min, row.limits.min * fine) &&
                      raw <= row.limits.max * fine &&
                      (row.choices == 0 || (row.choices >> raw & 1U) != 0);
    return fits ? core::WriteResult::ok : core::WriteResult::out_of_range;
  }

  void check_checkpoints(const Step& step) {
    if (const auto* save = std::get_if<step::Save>(&step.action)) {
      checkpoints_.insert(save->name);
      if (checkpoints_.size() > limits::checkpoints)
        bench_.refuse(step.node, too_many_checkpoints());
    }
    const auto* restore = std::get_if<step::Restore>(&step.action);
    if (restore != nullptr && !checkpoints_.contains(restore->name))
      bench_.refuse(step.node, unknown("checkpoint", restore->name,
                                       {checkpoints_.begin(), checkpoints_.end()}));
  }

  const Bench& bench_;
  Shape shape_;
  WriteTrial trial_;
  std::set<std::string> checkpoints_;
  bool state_is_known_ = true;
  bool has_device_fault_ = false;
};

}  // namespace

Step read_step(const Node& node, const Shape& shape) {
  Step step{read_action(node, shape), node};
  const bool has_paths = std::holds_alternative<step::Set>(step.action) ||
                         std::holds_alternative<step::Watch>(step.action) ||
                         std::holds_alternative<step::Measure>(step.action);
  if (has_paths) step.zone_counts = shape.zone_counts;
  return step;
}

Script read_script(std::shared_ptr<const Document> document, const Node& steps,
                   const Bench& bench) {
  Script script{std::move(document), {}};
  ScriptCheck check(bench);
  try {
    const std::vector<Node> nodes = steps.items();
    script.steps.reserve(nodes.size());
    for (const Node& node : nodes) {
      bench.pace().breathe();
      script.values += count_values(script.steps.emplace_back(check.read(node)).action);
      if (script.values > limits::script_values)
        bench.refuse(node, fmt::format("the steps name more than the limit of {} values",
                                       limits::script_values));
    }
  } catch (const InputError&) {
    check.end();
    bench.discard(std::move(script));
    throw;
  }
  check.end();
  return script;
}

}  // namespace zonetwin::sim
