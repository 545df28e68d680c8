#include "sim/rail/wiring_builder.hpp"

#include <fmt/core.h>

#include "sim/rail/load_reader.hpp"

namespace zonetwin::sim {
namespace {

using core::InputKind;
using core::Space;
using thermal::SensorKind;

thermal::SensorSpec matching_sensor(const core::Controller& controller, int zone,
                                    int input_address) {
  core::SensorType type = core::sensor_type_of(controller.parameters(), controller.modules(), zone);
  // The load hangs on its own terminal, whatever the zone's address says.
  const int place = controller.modules().owner(Space::analog, input_address);
  if (controller.profile().traits.modular && place != core::ModuleMap::absent) {
    type.kind = controller.modules().modules()[place].type->input;
  }
  switch (type.kind) {
    case InputKind::type_k: return {SensorKind::type_k};
    case InputKind::pt100: return {SensorKind::pt100};
    case InputKind::volt: return {type.live_zero ? SensorKind::volt_2_10 : SensorKind::volt_0_10};
    case InputKind::milliamp: return {type.live_zero ? SensorKind::ma_4_20 : SensorKind::ma_0_20};
    default: return {SensorKind::type_j};
  }
}

}  // namespace

WiringBuilder::WiringBuilder(const std::vector<Device>& devices,
                             const std::vector<std::vector<ZoneTerminals>>& terminals)
    : devices_(devices) {
  for (int device = 0; device < static_cast<int>(devices.size()); ++device) {
    const core::Controller& controller = devices[device].controller;
    const auto connect = [&](std::vector<Terminal>& list, Space space, int address) {
      const int index = controller.modules().index(space, address);
      if (index != core::no_terminal) list.push_back({device, index});
    };
    for (int zone = 0; zone < static_cast<int>(terminals[device].size()); ++zone) {
      const ZoneTerminals& usual = terminals[device][zone];
      LoadWiring& load = wiring_.emplace_back();
      connect(load.inputs, Space::analog, usual.input);
      connect(load.outputs, Space::output, usual.heat);
      connect(load.transformers, Space::current, usual.current);
      connect(load.transformers, Space::current, core::supply_transformer_address);
      load.cooling = {device, controller.modules().index(Space::output, usual.cool)};
      slots_.push_back({device, matching_sensor(controller, zone, usual.input)});
    }
  }
}

std::vector<Terminal> WiringBuilder::read_terminals(int load, const Node& list, Space space) const {
  std::vector<Terminal> terminals;
  for (const Node& item : list.is_null() ? std::vector<Node>() : list.one_or_many()) {
    const auto [name, address] = read_terminal_name(item);
    const Device* device = name ? find_named(devices_, *name) : &devices_[slots_[load].device];
    if (device == nullptr) item.fail(unknown("device", name.value_or(""), names_of(devices_)));
    const int index = device->controller.modules().index(space, address);
    if (index == core::no_terminal) {
      item.fail(
          fmt::format("no module of {} has such a terminal {}; it is the module's address times "
                      "100 plus the terminal's number",
                      in_quotes(device->name), address));
    }
    terminals.push_back({static_cast<int>(device - devices_.data()), index});
  }
  return terminals;
}

void WiringBuilder::read(int load, const Node& entry) {
  LoadWiring& wiring = wiring_[load];
  if (const auto inputs = entry.find("input")) {
    wiring.inputs = read_terminals(load, *inputs, Space::analog);
    named_inputs_.insert_or_assign(load, *inputs);
  }
  if (const auto outputs = entry.find("output"))
    wiring.outputs = read_terminals(load, *outputs, Space::output);
  if (const auto list = entry.find("transformer"))
    wiring.transformers = read_terminals(load, *list, Space::current);
  if (const auto windings = entry.find("windings")) wiring.windings = windings->integer(1, 100);
  if (const auto cooling = entry.find("cooling_output")) {
    const std::vector<Terminal> terminals = read_terminals(load, *cooling, Space::output);
    if (terminals.size() > 1) cooling->fail("a cooler has one output");
    wiring.cooling = terminals.empty() ? Terminal{} : terminals.front();
  }
}

std::vector<LoadWiring> WiringBuilder::finish(thermal::PlantSpec& plant) {
  // An input takes one sensor. A load that names it displaces the one that had it by order.
  std::map<Terminal, int> claimed;
  for (const auto& [load, node] : named_inputs_) {
    for (const Terminal& input : wiring_[load].inputs) {
      const auto [owner, is_new] = claimed.emplace(input, load);
      if (!is_new)
        node.fail(fmt::format("the sensor of load {} is on this input already", owner->second + 1));
    }
  }
  for (int load = 0; load < static_cast<int>(wiring_.size()); ++load) {
    std::vector<Terminal>& inputs = wiring_[load].inputs;
    if (!named_inputs_.contains(load))
      std::erase_if(inputs, [&](const Terminal& input) { return claimed.contains(input); });
    if (inputs.empty()) continue;
    const core::Controller& controller = devices_[inputs.front().device].controller;
    const int place = controller.modules().find(
        Space::analog, (inputs.front().index - 1) / core::inputs_per_module + 1);
    plant.loads[load].leads_cancel = !controller.profile().traits.modular ||
                                     controller.modules().modules()[place].type->sense_terminals;
  }
  return std::move(wiring_);
}

}  // namespace zonetwin::sim
