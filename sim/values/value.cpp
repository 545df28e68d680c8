#include "sim/values/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/device/models.hpp"
#include "sim/values/leaves.hpp"

namespace zonetwin::sim {
namespace {

// Takes the first segment off a path.
std::string_view pop(std::string_view& path) {
  const std::string_view head = path.substr(0, path.find('/'));
  path.remove_prefix(std::min(head.size() + 1, path.size()));
  return head;
}

bool segment_matches(std::string_view pattern, std::string_view name) {
  if (pattern == name || pattern == "*") return true;
  const std::optional<int> number = parse_int(name);
  const std::size_t dash = pattern.find('-');
  if (!number || dash == std::string_view::npos) return false;
  const auto first = parse_int(pattern.substr(0, dash));
  const auto last = parse_int(pattern.substr(dash + 1));
  return first && last && *number >= *first && *number <= *last;
}

bool is_at_or_below(std::string_view path, std::string_view pattern) {
  while (!pattern.empty()) {
    if (path.empty() || !segment_matches(pop(pattern), pop(path))) return false;
  }
  return true;
}

// `alias` is the parameter that the pattern names by its number, if it does.
Leaves select(const Leaves& leaves, std::string_view pattern, Names others = {},
              const core::Parameter* alias = nullptr) {
  Leaves selected;
  for (const Value& leaf : leaves) {
    if (is_at_or_below(leaf.path, pattern) || (alias != nullptr && leaf.parameter == alias))
      selected.push_back(leaf);
  }
  if (!selected.empty()) return selected;
  for (const Value& leaf : leaves) others.emplace_back(leaf.path);
  throw InputError(unknown("value", pattern, others));
}

void place(const Leaves& leaves, const std::string& prefix, int owner, int zone,
           std::vector<Value>& found) {
  for (const Value& leaf : leaves) {
    Value& value = found.emplace_back(leaf);
    value.path.insert(0, prefix);
    value.owner = owner;
    value.zone = zone;
  }
}

std::vector<int> pop_numbers(std::string_view& path, int count, std::string_view what) {
  return parse_numbers(path.empty() ? "*" : pop(path), count, what);
}

void find_in_loads(const Twin& twin, std::string_view path, std::vector<Value>& found) {
  const std::vector<int> loads = pop_numbers(path, twin.plant().loads(), "load");
  const Leaves leaves = select(load_leaves(), path);
  for (const int load : loads) place(leaves, fmt::format("load/{}/", load + 1), load, 0, found);
}

void find_in_device(const Twin& twin, int device, std::string_view path,
                    std::vector<Value>& found) {
  const core::Controller& controller = twin.devices()[device];
  const std::string& name = twin.rail().devices[device].name;
  const core::Profile& profile = controller.profile();
  std::string_view below = path;
  const bool zonal = pop(below) == "zone";
  if (!zonal) {
    const core::Parameter* alias = match_parameter(profile, core::Scope::device, path);
    place(select(device_leaves(controller), path, {"zone"}, alias), name + "/", device, 0, found);
  }
  if (!zonal && !path.empty()) return;
  const std::vector<int> zones = pop_numbers(below, controller.zone_count(), "zone");
  const Leaves leaves = select(zone_leaves(controller), below, {},
                               match_parameter(profile, core::Scope::zone, below));
  for (const int zone : zones)
    place(leaves, fmt::format("{}/zone/{}/", name, zone + 1), device, zone, found);
}

}  // namespace

std::vector<Value> find_values(const Twin& twin, std::string_view path) {
  const std::vector<Device>& devices = twin.rail().devices;
  std::vector<Value> found;
  std::string_view below = path;
  const std::string_view root = pop(below);
  if (root == "load") {
    find_in_loads(twin, below, found);
  } else if (const Device* device = find_named(devices, root)) {
    find_in_device(twin, static_cast<int>(device - devices.data()), below, found);
  } else if (root == "*") {
    for (int i = 0; i < static_cast<int>(devices.size()); ++i)
      find_in_device(twin, i, below, found);
  } else {
    Names roots = names_of(devices);
    roots.insert(roots.end(), reserved_names.begin(), reserved_names.end());
    if (!path.empty() && std::ranges::count(roots, root) == 0)
      throw InputError(unknown("device or value", root, roots));
    found = select(world_leaves(twin.rail()), path);
  }
  if (path.empty()) {
    for (int i = 0; i < static_cast<int>(devices.size()); ++i) find_in_device(twin, i, "", found);
    find_in_loads(twin, "", found);
  }
  return found;
}

std::string format_value(ValueType type, double value) {
  if (type == ValueType::boolean) return value != 0 ? "true" : "false";
  if (type == ValueType::integer) return fmt::format("{:.0f}", value);
  // Adding 0 turns a negative zero into a plain one.
  return fmt::format("{}", std::round(value * 1e6) / 1e6 + 0.0);
}

}  // namespace zonetwin::sim
