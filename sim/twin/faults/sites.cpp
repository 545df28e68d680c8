#include "sim/twin/faults/sites.hpp"

#include <fmt/core.h>

#include "sim/rail/device/module_layout.hpp"

namespace zonetwin::sim {

std::vector<Site> all_sites(const Rail& rail) {
  std::vector<Site> sites;
  const auto add = [&](SiteKind kind, std::size_t count) {
    for (int i = 0; i < static_cast<int>(count); ++i) sites.push_back({kind, i});
  };
  add(SiteKind::load, rail.plant.loads.size());
  add(SiteKind::phase, rail.plant.mains.phases.size());
  add(SiteKind::device, rail.devices.size());
  for (int device = 0; device < static_cast<int>(rail.devices.size()); ++device) {
    const auto modules =
        static_cast<int>(rail.devices[device].controller.modules().modules().size());
    for (int module = 0; module < modules; ++module)
      sites.push_back({SiteKind::module, device, module});
  }
  for (int i = 0; i < static_cast<int>(rail.endpoints.size()); ++i) {
    if (rail.endpoints[i].station) sites.push_back({SiteKind::endpoint, i});
  }
  return sites;
}

std::string name_of(const Rail& rail, const Site& site) {
  switch (site.kind) {
    case SiteKind::load: return fmt::format("load/{}", site.index + 1);
    case SiteKind::phase: return fmt::format("mains/l{}", site.index + 1);
    case SiteKind::device: return rail.devices[site.index].name;
    case SiteKind::endpoint: return "endpoint/" + rail.endpoints[site.index].name;
    case SiteKind::module: break;
  }
  const Device& device = rail.devices[site.index];
  return fmt::format("{}/module/{}", device.name,
                     name_of(device.controller.modules().modules()[site.module]));
}

std::vector<Site> find_sites(const Rail& rail, std::string_view at) {
  if (at == "mains") return {{SiteKind::phase, 0}, {SiteKind::phase, 1}, {SiteKind::phase, 2}};
  if (constexpr std::string_view loads = "load/"; at.starts_with(loads)) {
    std::vector<Site> sites;
    for (const int load : parse_numbers(at.substr(loads.size()), rail.plant.loads.size(), "load")) {
      sites.push_back({SiteKind::load, load});
    }
    return sites;
  }
  std::vector<std::string> names{"load/1", "mains"};
  for (const Site& site : all_sites(rail)) {
    if (site.kind == SiteKind::load) continue;
    names.push_back(name_of(rail, site));
    // The one UI module may be named with its address too.
    const bool unnumbered = site.kind == SiteKind::module && names.back().ends_with("/UI");
    if (names.back() == at || (unnumbered && names.back() + "1" == at)) return {site};
  }
  throw InputError(unknown("place", at, {names.begin(), names.end()}));
}

bool can_strike(const Rail& rail, const FaultKind& kind, const Site& site) {
  if (kind.site != site.kind) return false;
  FaultEffects effects;
  if (site.kind != SiteKind::module && site.kind != SiteKind::endpoint) return true;
  kind.apply(make_fault(kind, site), effects);
  if (site.kind == SiteKind::endpoint) {
    const Endpoint& endpoint = rail.endpoints[site.index];
    const auto has = [&](LinkFault fault) {
      return effects.link[static_cast<int>(fault)].probability > 0;
    };
    return (!has(LinkFault::refuse) || endpoint.transport.medium == bus::Medium::tcp) &&
           (!has(LinkFault::split) || endpoint.transport.medium != bus::Medium::ethernet) &&
           (!has(LinkFault::exception) ||
            (endpoint.station && endpoint.station->protocol->exception != nullptr));
  }
  const core::ModuleType& type =
      *rail.devices[site.index].controller.modules().modules()[site.module].type;
  if (effects.module.uncalibrated)
    return type.count(core::Space::analog) + type.count(core::Space::current) > 0;
  return effects.module.shorted_outputs == 0 || type.count(core::Space::output) > 0;
}

}  // namespace zonetwin::sim
