#include "sim/commands/explore/machine.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace zonetwin::sim {
namespace {

double hold_pct(const Twin& twin, const ZoneSetup& setup, double temperature_c) {
  const thermal::PlantSpec& plant = twin.rail().plant;
  return 100 * loss_w(plant.loads[setup.load].body, temperature_c, plant.ambient_c) /
         setup.figures.full_w;
}

}  // namespace

Machine survey_machine(const Twin& twin) {
  Machine machine{{}, std::max(core::nearest(twin.rail().plant.ambient_c), 0) + 20, 260};
  for (int index = 0; index < std::ssize(twin.devices()); ++index) {
    const core::Controller& controller = twin.devices()[index];
    // Such a device forgets its set-up in every power cut.
    if (controller.address() == 0) continue;
    MachineDevice device{index};
    for (int zone = 0; zone < controller.zone_count(); ++zone) {
      const std::optional<ZoneSetup> setup = read_setup(twin, index, zone);
      if (!setup) continue;
      while (machine.highest_c > machine.lowest_c &&
             (machine.highest_c > 0.8 * setup->range_top_c ||
              hold_pct(twin, *setup, machine.highest_c) > 40))
        machine.highest_c -= 10;
      device.zones.push_back({zone, *setup});
    }
    if (!device.zones.empty()) machine.devices.push_back(std::move(device));
  }
  for (MachineDevice& device : machine.devices) {
    for (MachineZone& zone : device.zones) {
      zone.hold_pct = hold_pct(twin, zone.setup, machine.highest_c);
      const LoadFigures& figures = zone.setup.figures;
      machine.heat_up_s =
          std::max(machine.heat_up_s, machine.highest_c / figures.rise_k_per_s + figures.lag_s);
    }
  }
  constexpr double longest_heat_up_s = 6 * 3600;
  if (machine.highest_c < machine.lowest_c + 20 || machine.heat_up_s > longest_heat_up_s)
    machine.devices.clear();
  return machine;
}

int SetStep::raw(int zone, const core::Parameter& row, double value) const {
  const core::Controller& controller = twin_.devices()[device_.index];
  const core::Limits limits = controller.limits(zone, row);
  return std::max(std::min(controller.parameters().to_raw(zone, row, value), limits.max),
                  limits.min);
}

void SetStep::add(std::string_view place, const core::Parameter& row, int raw) {
  const std::string path =
      fmt::format("{}/{}{}", twin_.rail().devices[device_.index].name, place, row.name);
  members_ += fmt::format("{}{}:{}", members_.empty() ? "" : ",", json_string(path), raw);
}

SetStep& SetStep::all(core::Setting setting, double value) {
  return each(setting, [value](const MachineZone&) { return value; });
}

SetStep& SetStep::each(core::Setting setting, const PerZone& value) {
  const core::Controller& controller = twin_.devices()[device_.index];
  const core::Parameter* row = controller.profile().find(setting);
  if (row == nullptr) return *this;
  std::vector<int> raws;
  raws.reserve(device_.zones.size());
  for (const MachineZone& zone : device_.zones) raws.push_back(raw(zone.index, *row, value(zone)));
  if (row->scope == core::Scope::device) {
    add("", *row, raws.front());
  } else if (std::ranges::count(raws, raws.front()) == controller.zone_count()) {
    add("zone/*/", *row, raws.front());
  } else {
    for (std::size_t i = 0; i < raws.size(); ++i)
      add(fmt::format("zone/{}/", device_.zones[i].index + 1), *row, raws[i]);
  }
  return *this;
}

SetStep& SetStep::one(const MachineZone& zone, core::Setting setting, double value) {
  const core::Parameter* row = twin_.devices()[device_.index].profile().find(setting);
  if (row != nullptr)
    add(fmt::format("zone/{}/", zone.index + 1), *row, raw(zone.index, *row, value));
  return *this;
}

std::vector<Move> SetStep::moves(bool essential) const {
  if (members_.empty()) return {};
  return {{fmt::format(R"({{"set":{{{}}}}})", members_), 0, essential}};
}

}  // namespace zonetwin::sim
