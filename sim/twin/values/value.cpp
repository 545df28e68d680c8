#include "sim/twin/values/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/rail/device/models.hpp"
#include "sim/rail/process_reader.hpp"
#include "sim/twin/values/value_tables.hpp"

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
ValueTable select(const ValueTable& table, std::string_view pattern, Names others = {},
                  const core::Parameter* alias = nullptr) {
  ValueTable selected;
  for (const Value& entry : table) {
    if (is_at_or_below(entry.path, pattern) || (alias != nullptr && entry.parameter == alias))
      selected.push_back(entry);
  }
  if (!selected.empty()) return selected;
  for (const Value& entry : table) others.emplace_back(entry.path);
  throw InputError(unknown("value", pattern, others));
}

void place(const ValueTable& table, const std::string& prefix, int owner, int zone,
           std::vector<Value>& found) {
  for (const Value& entry : table) {
    Value& value = found.emplace_back(entry);
    value.path.insert(0, prefix);
    value.owner = owner;
    value.zone = zone;
  }
}

std::vector<int> pop_numbers(std::string_view& path, int count, std::string_view what) {
  return parse_numbers(path.empty() ? "*" : pop(path), count, what);
}

void find_in_loads(const Shape& shape, std::string_view path, std::vector<Value>& found) {
  const std::vector<int> loads =
      pop_numbers(path, static_cast<int>(shape.rail->plant.loads.size()), "load");
  const ValueTable table = select(load_values(), path);
  for (const int load : loads) place(table, fmt::format("load/{}/", load + 1), load, 0, found);
}

void find_in_device(const Shape& shape, int device, std::string_view path,
                    std::vector<Value>& found) {
  const core::Controller& controller = shape.rail->devices[device].controller;
  const std::string& name = shape.rail->devices[device].name;
  const core::Profile& profile = controller.profile();
  std::string_view below = path;
  const bool zonal = pop(below) == "zone";
  if (!zonal) {
    const core::Parameter* alias = match_parameter(profile, core::Scope::device, path);
    place(select(device_values(controller), path, {"zone"}, alias), name + "/", device, 0, found);
  }
  if (!zonal && !path.empty()) return;
  const std::vector<int> zones = pop_numbers(below, shape.zone_counts[device], "zone");
  const ValueTable table = select(zone_values(controller), below, {},
                                  match_parameter(profile, core::Scope::zone, below));
  for (const int zone : zones)
    place(table, fmt::format("{}/zone/{}/", name, zone + 1), device, zone, found);
}

}  // namespace

Shape::Shape(const Twin& twin) : rail(&twin.rail()) {
  zone_counts.reserve(twin.devices().size());
  for (const core::Controller& device : twin.devices()) zone_counts.push_back(device.zone_count());
}

void ValueList::add(Value value) {
  const Value* last = values_.empty() ? nullptr : &values_.back();
  if (last != nullptr && value.zones_reader != nullptr &&
      value.zones_reader == last->zones_reader && value.owner == last->owner &&
      value.detail == last->detail && value.zone == last->zone + 1) {
    ++run_sizes_.back();
  } else {
    run_sizes_.push_back(1);
  }
  values_.push_back(std::move(value));
}

void ValueList::read(const Twin& twin, std::span<double> numbers) const {
  std::size_t first = 0;
  for (const std::size_t size : run_sizes_) {
    const Value& value = values_[first];
    if (size == 1) {
      numbers[first] = value.read(twin);
    } else {
      value.zones_reader(twin, value, numbers.subspan(first, size));
    }
    first += size;
  }
}

std::vector<Value> find_values(const Shape& shape, std::string_view path) {
  const std::vector<Device>& devices = shape.rail->devices;
  std::vector<Value> found;
  std::string_view below = path;
  const std::string_view root = pop(below);
  if (root == "load") {
    find_in_loads(shape, below, found);
  } else if (const Device* device = find_named(devices, root)) {
    find_in_device(shape, static_cast<int>(device - devices.data()), below, found);
  } else if (root == "*") {
    for (int i = 0; i < static_cast<int>(devices.size()); ++i)
      find_in_device(shape, i, below, found);
  } else {
    Names roots = names_of(devices);
    roots.insert(roots.end(), reserved_names.begin(), reserved_names.end());
    if (!shape.rail->plant.process.empty()) roots.push_back(process_root);
    if (!path.empty() && std::ranges::count(roots, root) == 0)
      throw InputError(unknown("device or value", root, roots));
    found = select(world_values(*shape.rail), path);
  }
  if (path.empty()) {
    for (int i = 0; i < static_cast<int>(devices.size()); ++i) find_in_device(shape, i, "", found);
    find_in_loads(shape, "", found);
  }
  return found;
}

std::vector<Value> find_watched_values(const Shape& shape, std::string_view path) {
  std::vector<Value> values = find_values(shape, path);
  const std::string_view last = path.substr(path.rfind('/') + 1);
  std::erase_if(values, [&](const Value& value) {
    return value.only_by_name &&
           std::string_view(value.path).substr(value.path.rfind('/') + 1) != last;
  });
  return values;
}

std::string format_value(ValueType type, double value) {
  if (type == ValueType::boolean) return value != 0 ? "true" : "false";
  if (type == ValueType::integer) return fmt::format("{:.0f}", value);
  // Adding 0 turns a negative zero into a plain one.
  return fmt::format("{}", std::round(value * 1e6) / 1e6 + 0.0);
}

}  // namespace zonetwin::sim
