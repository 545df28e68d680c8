#include "sim/rail/process_reader.hpp"

#include <fmt/core.h>

#include <map>

#include "sim/io/limits.hpp"
#include "sim/io/quantities.hpp"
#include "sim/rail/device/device_reader.hpp"
#include "sim/rail/load_reader.hpp"

namespace zonetwin::sim {
namespace {

using thermal::ProcessEffect;
using thermal::ProcessInput;

void read_repeat(const Node& node, ProcessInput& input) {
  node.allow({"every", "for"});
  const auto ticks_in = [](const Node& duration) {
    constexpr Ticks day = ticks_per_second * 24 * 3600;
    const std::string& text = duration.text();
    const Ticks ticks = duration.blame([&] { return parse_ticks(text); });
    if (ticks == 0 || ticks > day) duration.fail("this must be from 100ms to 1d");
    return static_cast<int>(ticks);
  };
  input.period_ticks = ticks_in(node.at("every"));
  input.on_ticks = ticks_in(node.at("for"));
  if (input.on_ticks > input.period_ticks) node.at("for").fail(R"(this is longer than "every")");
}

void read_effect(const Node& node, int loads, ProcessEffect& effect) {
  node.allow({"loss_w_per_k", "heat_w", "flow_w_per_k", "flow_from"});
  for (const auto& [key, value] :
       {std::pair("loss_w_per_k", &effect.loss_w_per_k), std::pair("heat_w", &effect.heat_w),
        std::pair("flow_w_per_k", &effect.flow_w_per_k)}) {
    if (const auto given = node.find(key)) *value = given->number(0, most_process_effect);
  }
  if (const auto from = node.find("flow_from")) {
    const auto load = static_cast<int>(from->integer(0, loads));
    if (load == effect.body + 1) from->fail("a flow cannot come from the load that it enters");
    effect.flow_from = load == 0 ? std::nullopt : std::optional(load - 1);
  }
}

void read_effects(const Node& node, int loads, ProcessInput& input) {
  std::map<int, ProcessEffect> by_load;
  for (const ProcessEffect& effect : input.effects) by_load[effect.body] = effect;
  for (const auto& member : node.members()) {
    for (const int i :
         member.second.blame([&] { return parse_numbers(member.first, loads, "load"); })) {
      const ProcessEffect fresh{.body = i,
                                .flow_from = i > 0 ? std::optional(i - 1) : std::nullopt};
      read_effect(member.second, loads, by_load.emplace(i, fresh).first->second);
    }
  }
  input.effects.clear();
  for (const auto& entry : by_load) input.effects.push_back(entry.second);
}

}  // namespace

void read_process(const Node& section, int loads, std::vector<ProcessInput>& inputs) {
  for (const auto& member : section.members()) {
    const Node& entry = member.second;
    entry.blame([&] { check_name(member.first); });
    entry.allow({"initial", "max", "inlet_c", "repeat", "loads"});
    ProcessInput* input = find_named(inputs, member.first);
    if (input == nullptr) {
      if (inputs.size() == limits::process_inputs)
        entry.fail(fmt::format("more than the limit of {} process inputs", limits::process_inputs));
      input = &inputs.emplace_back(ProcessInput{std::string(member.first)});
    }
    if (const auto max = entry.find("max")) input->max = max->number(0, most_process_level);
    if (const auto initial = entry.find("initial"))
      input->initial = initial->number(0, entry.find("max") ? input->max : most_process_level);
    input->max = std::max(input->max, input->initial);
    if (const auto inlet = entry.find("inlet_c"))
      input->inlet_c = inlet->number(coldest_c, hottest_c);
    if (const auto repeat = entry.find("repeat")) read_repeat(*repeat, *input);
    if (const auto effects = entry.find("loads")) read_effects(*effects, loads, *input);
  }
}

}  // namespace zonetwin::sim
