#include "sim/rail/plant_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "sim/io/limits.hpp"
#include "sim/io/quantities.hpp"
#include "sim/rail/load_reader.hpp"
#include "sim/rail/process_reader.hpp"
#include "thermal_model/presets.hpp"

namespace zonetwin::sim {
namespace {

using thermal::PlantSpec;

constexpr double max_coupling_w_per_k = 1e9;
constexpr int max_loads = limits::devices * 120;

void check_keys(const Node& layer, bool is_file) {
  Names keys{"preset",           "ambient_c", "mains",     "loads",
             "coupling_w_per_k", "couplings", process_root};
  if (is_file) {
    check_format(layer);
    keys.insert(keys.end(), {"format", "$schema", "description"});
  } else {
    keys.emplace_back("file");
  }
  layer.allow(keys);
}

// The value of a key in the last layer that has it.
std::optional<Node> topmost(const std::vector<Node>& layers, std::string_view key) {
  std::optional<Node> found;
  for (const Node& layer : layers) {
    if (const auto value = layer.find(key)) found = value;
  }
  return found;
}

void read_mains(const Node& node, thermal::Mains& mains) {
  node.allow({"voltage_v", "frequency_hz", "hum_k"});
  if (const auto voltage = node.find("voltage_v")) {
    for (thermal::Phase& phase : mains.phases) phase.supply_v = voltage->number(1, 1000);
  }
  if (const auto frequency = node.find("frequency_hz"))
    mains.frequency_hz = frequency->number(1, 999);
  if (const auto hum = node.find("hum_k")) mains.hum_k = hum->number(0, 1000);
}

// Each device gets a machine of its own, and all share the process inputs.
thermal::Machine build_machines(const thermal::MachinePreset& preset,
                                std::span<const LoadSlot> slots) {
  thermal::Machine all;
  for (int first = 0; first < std::ssize(slots); first = static_cast<int>(all.loads.size())) {
    thermal::Machine one =
        preset.build(std::ranges::count(slots, slots[first].device, &LoadSlot::device));
    all.loads.insert(all.loads.end(), one.loads.begin(), one.loads.end());
    all.neighbours_w_per_k = one.neighbours_w_per_k;
    for (const auto& [a, b, w_per_k] : one.couplings)
      all.couplings.push_back({first + a, first + b, w_per_k});
    if (first == 0) all.process = std::exchange(one.process, {});
    for (std::size_t input = 0; input < one.process.size(); ++input) {
      for (thermal::ProcessEffect effect : one.process[input].effects) {
        effect.body += first;
        if (effect.flow_from) *effect.flow_from += first;
        all.process[input].effects.push_back(effect);
      }
    }
  }
  return all;
}

std::vector<thermal::Coupling> read_couplings(const std::vector<Node>& layers,
                                              std::span<const LoadSlot> slots,
                                              const thermal::Machine& machine) {
  double neighbours_w_per_k = machine.neighbours_w_per_k;
  if (const auto given = topmost(layers, "coupling_w_per_k")) {
    neighbours_w_per_k = given->number(0, max_coupling_w_per_k);
  }
  const auto count = static_cast<int>(slots.size());
  std::map<std::pair<int, int>, double> pairs;
  for (int i = 1; i < count; ++i) {
    if (slots[i - 1].device == slots[i].device) pairs[{i - 1, i}] = neighbours_w_per_k;
  }
  for (const auto& [a, b, w_per_k] : machine.couplings) pairs[{a, b}] += w_per_k;
  for (const Node& layer : layers) {
    const auto list = layer.find("couplings");
    for (const Node& entry : list ? list->items() : std::vector<Node>()) {
      entry.allow({"between", "w_per_k"});
      const std::vector<Node> ends = entry.at("between").items();
      if (ends.size() != 2) entry.at("between").fail("expected two load numbers");
      const int a = ends[0].integer(1, count) - 1;
      const int b = ends[1].integer(1, count) - 1;
      if (a == b) ends[1].fail("a load cannot be coupled to itself");
      pairs[std::minmax(a, b)] = entry.at("w_per_k").number(0, max_coupling_w_per_k);
      if (pairs.size() > limits::couplings) {
        list->fail(fmt::format("more than the limit of {} couplings", limits::couplings));
      }
    }
  }
  std::vector<thermal::Coupling> couplings;
  for (const auto& [ends, w_per_k] : pairs) {
    if (w_per_k > 0) couplings.push_back({ends.first, ends.second, w_per_k});
  }
  return couplings;
}

PlantSpec read_layers(const std::vector<Node>& layers, std::span<const LoadSlot> slots,
                      const WiringReader& read_wiring) {
  const auto preset_name = topmost(layers, "preset");
  const std::span<const thermal::MachinePreset> presets = thermal::machine_presets();
  const thermal::Machine machine =
      build_machines(preset_name ? preset_name->choice("preset", presets) : presets.front(), slots);
  PlantSpec plant{.process = machine.process};
  if (const auto ambient = topmost(layers, "ambient_c")) {
    plant.ambient_c = ambient->number(coldest_c, hottest_c);
  }
  for (const Node& layer : layers) {
    if (const auto mains = layer.find("mains")) read_mains(*mains, plant.mains);
  }
  const auto count = static_cast<int>(slots.size());
  for (int i = 0; i < count; ++i) {
    plant.loads.push_back({.body = machine.loads[i].body,
                           .heater_w = machine.loads[i].heater_w,
                           .rated_v = plant.mains.phases[0].supply_v,
                           .phase = i % 3,
                           .sensor = slots[i].sensor});
    plant.loads.back().body.initial_c = plant.ambient_c;
  }
  for (const Node& layer : layers) {
    const auto loads = layer.find("loads");
    if (!loads) continue;
    for (const auto& member : loads->members()) {
      const Node& entry = member.second;
      for (const int i : entry.blame([&] { return parse_numbers(member.first, count, "load"); })) {
        read_load(entry, count, plant.loads[i]);
        read_wiring(i, entry);
      }
    }
  }
  plant.couplings = read_couplings(layers, slots, machine);
  for (const Node& layer : layers) {
    if (const auto process = layer.find(process_root)) read_process(*process, count, plant.process);
  }
  return plant;
}

// The highest load that a plant file names.
int loads_named(const Node& root) {
  int count = 1;
  const auto note = [&](const Node& number) {
    count = std::max(count, static_cast<int>(number.integer(1, max_loads)));
  };
  std::vector<Node> owners{root};
  if (const auto process = root.find(process_root)) {
    for (const auto& member : process->members()) owners.push_back(member.second);
  }
  for (const Node& owner : owners) {
    const auto loads = owner.find("loads");
    if (!loads) continue;
    for (const auto& member : loads->members()) {
      if (const auto host = member.second.find("sensor_on")) note(*host);
      if (const auto from = member.second.find("flow_from"))
        count = std::max(count, static_cast<int>(from->integer(0, max_loads)));
      if (member.first == "*") continue;
      const auto named =
          member.second.blame([&] { return parse_numbers(member.first, max_loads, "load"); });
      count = std::max(count, *std::max_element(named.begin(), named.end()) + 1);
    }
  }
  const auto couplings = root.find("couplings");
  for (const Node& entry : couplings ? couplings->items() : std::vector<Node>())
    std::ranges::for_each(entry.at("between").items(), note);
  return count;
}

// As far as that goes without devices.
void check_wiring(int /*load*/, const Node& entry) {
  for (const std::string_view key : {"input", "output", "transformer", "cooling_output"}) {
    const auto list = entry.find(key);
    if (!list || list->is_null()) continue;
    const std::vector<Node> items = list->one_or_many();
    for (const Node& item : items) read_terminal_name(item);
    if (key == "cooling_output" && items.size() > 1) list->fail("a cooler has one output");
  }
  if (const auto windings = entry.find("windings")) windings->integer(1, 100);
}

}  // namespace

PlantSpec read_plant(const std::optional<Node>& section, std::span<const LoadSlot> slots,
                     const WiringReader& read_wiring) {
  std::vector<Node> layers;
  std::shared_ptr<const Document> file;
  if (section) {
    check_keys(*section, false);
    if (const auto name = section->find("file")) {
      const std::filesystem::path path = name->file();
      file = name->blame([&] { return Document::read(path); });
      check_keys(file->root(), true);
      layers.push_back(file->root());
    }
    layers.push_back(*section);
  }
  return read_layers(layers, slots, read_wiring);
}

PlantSpec read_plant_file(const Node& root) {
  check_keys(root, true);
  return read_layers({root}, std::vector<LoadSlot>(loads_named(root)), check_wiring);
}

}  // namespace zonetwin::sim
