#include "sim/scenario/steps/script_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/io/limits.hpp"
#include "sim/rail/device/device_reader.hpp"
#include "sim/scenario/steps/step_readers.hpp"

namespace zonetwin::sim {
namespace {

template <class Checkpoint>
Action read_checkpoint(const Node& step, const Twin& /*twin*/) {
  constexpr std::string_view key = std::is_same_v<Checkpoint, step::Save> ? "save" : "restore";
  step.allow({key});
  const std::string& name = step.at(key).text();
  step.at(key).blame([&] { check_name(name); });
  return Checkpoint{name};
}

Action read_reset(const Node& step, const Twin& /*twin*/) {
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

Action read_action(const Node& step, const Twin& twin) {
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
  return found->read(step, twin);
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

// Tries the steps on a copy, with the waits left out. That shows refused writes and unknown
// checkpoints, and lets later paths name zones that an earlier step adds.
class Rehearsal {
 public:
  explicit Rehearsal(const Bench& bench) : bench_(bench) {}

  const Twin& twin() const { return copy_ ? copy_->twin() : bench_.twin(); }

  void play(const Step& step) {
    const auto* watch = std::get_if<step::Watch>(&step.action);
    if (watch != nullptr || std::holds_alternative<step::Measure>(step.action)) {
      if (watch == nullptr || watch->ticks > 0) pass_time(step.node);
      return;
    }
    if (!copy_) copy_ = bench_.scratch();
    if (const auto* send = std::get_if<step::Send>(&step.action)) {
      copy_->send(*send);
    } else if (std::holds_alternative<step::Set>(step.action)) {
      copy_->act(step);
    } else {
      step.node.blame([&] { copy_->act(step); });
    }
  }

 private:
  // Only for what would refuse later steps: a device without power, or in its pause.
  void pass_time(const Node& node) {
    constexpr int longest_pause_ticks = 3 * ticks_per_second;
    const auto is_silent = [](const core::Controller& device) { return !device.answers(); };
    if (std::ranges::none_of(twin().devices(), is_silent)) return;
    if (!copy_) copy_ = bench_.scratch();
    for (const Fault& fault : std::vector(twin().faults())) {
      if (fault.until) copy_->act({step::Clear{fault.kind, {fault.site}}, node});
    }
    for (int i = 0; i < longest_pause_ticks; ++i) copy_->tick();
  }

  const Bench& bench_;
  std::optional<Bench> copy_;
};

}  // namespace

Script read_script(std::shared_ptr<const Document> document, const Node& steps,
                   const Bench& bench) {
  Script script{std::move(document), {}};
  Rehearsal rehearsal(bench);
  std::size_t values = 0;
  for (const Node& node : steps.items()) {
    const Step& step = script.steps.emplace_back(Step{read_action(node, rehearsal.twin()), node});
    values += count_values(step.action);
    if (values > limits::script_values) {
      node.fail(
          fmt::format("the steps name more than the limit of {} values", limits::script_values));
    }
    rehearsal.play(step);
  }
  return script;
}

}  // namespace zonetwin::sim
