#include "sim/commands/explore/moves.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "sim/twin/faults/sites.hpp"
#include "sim/twin/values/value.hpp"

namespace zonetwin::sim {
namespace {

using thermal::Random;
using S = core::Setting;

// The settings that the invariants turn on get as many draws as all the others together.
constexpr std::array key_settings{S::enable,        S::mode,       S::zone_on,    S::setpoint,
                                  S::hi_alarm,      S::output_max, S::output_min, S::manual_output,
                                  S::manual_config, S::lo_alarm};

int random_raw(const core::Controller& device, int zone, const core::Parameter& row,
               Random& random) {
  const auto [min, max] = device.limits(zone, row);
  if (row.setting >= S::input_address && row.setting <= S::function_address && max > 100) {
    return pick(std::array{0, 1, 101, 100 + random.between(1, 32), 201}, random);
  }
  if (row.setting == S::zone_count)
    return std::min(random.between(1, 2 * device.zone_count()), max);
  const int anywhere = random.between(min, max);
  const int plausible = row.scale.unit == core::Unit::degree
                            ? device.parameters().to_raw(zone, row, random.between(10, 260))
                            : row.factory + random.between(-5, 20);
  return std::clamp(pick(std::array{min, max, row.factory, anywhere, plausible, plausible}, random),
                    min, std::max(min, max));
}

Json set_parameter(const Twin& twin, int index, Random& random) {
  const core::Controller& device = twin.devices()[index];
  const core::Parameter* row =
      random.chance(0.5) ? device.profile().find(pick(key_settings, random)) : nullptr;
  while (row == nullptr || row->access == core::Access::read_only)
    row = &pick(device.profile().parameters, random);
  // Few zones, so that settings and faults meet in one.
  const int zone = random.between(
      0, random.chance(0.8) ? std::min(device.zone_count(), 2) - 1 : device.zone_count() - 1);
  const std::string place =
      row->scope == core::Scope::zone ? fmt::format("/zone/{}/", zone + 1) : "/";
  return {{"set",
           {{twin.rail().devices[index].name + place + std::string(row->name),
             random_raw(device, zone, *row, random)}}}};
}

Json set_input(const Twin& twin, int index, Random& random) {
  const std::string& name = twin.rail().devices[index].name;
  const std::vector<Value> inputs =
      find_values(twin, name + (random.chance(0.7) ? "/input" : "/switch"));
  return {{"set", {{pick(inputs, random).path, random.between(0, 1)}}}};
}

Json inject(const Twin& twin, Random& random) {
  const FaultKind* kind = nullptr;
  while (kind == nullptr || kind->site == SiteKind::endpoint) kind = &pick(fault_kinds(), random);
  std::vector<Site> sites = all_sites(twin.rail());
  std::erase_if(sites, [&](const Site& site) { return !can_strike(twin.rail(), *kind, site); });
  if (sites.empty()) return {{"clear", "all"}};
  if (kind->site == SiteKind::load && sites.size() > 2 && random.chance(0.6)) sites.resize(2);
  Json step{{"inject", kind->name}, {"at", name_of(twin.rail(), pick(sites, random))}};
  if (kind->site != SiteKind::load || random.chance(0.5))
    step["for"] = format_ticks(random.between(1, 1200));
  return step;
}

}  // namespace

std::string Move::text() const {
  return step.empty() ? fmt::format(R"({{"wait":"{}"}})", format_ticks(wait)) : step;
}

Move random_move(const Twin& twin, Random& random) {
  const int device = random.between(0, static_cast<int>(twin.devices().size()) - 1);
  const int draw = random.between(1, 100);
  if (draw <= 30) return {"", random.between(1, pick(std::array{3, 30, 300, 3000}, random))};
  if (draw <= 78) return {to_text(set_parameter(twin, device, random))};
  if (draw <= 83) return {to_text(set_input(twin, device, random))};
  if (draw <= 95) return {to_text(inject(twin, random))};
  return {to_text(draw <= 98 ? Json{{"clear", "all"}}
                             : Json{{"power_cycle", twin.rail().devices[device].name}})};
}

}  // namespace zonetwin::sim
