// The steps that begin and end faults.
#include <fmt/core.h>

#include "sim/faults/sites.hpp"
#include "sim/steps/read/action_reader.hpp"

namespace zonetwin::sim {
namespace {

struct NamedDirection {
  std::string_view name;
  Direction direction;
};
constexpr std::array<NamedDirection, 3> directions{
    {{"request", Direction::request}, {"reply", Direction::reply}, {"both", Direction::both}}};

std::vector<Site> read_sites(const Node& at, const FaultKind* kind, const Rail& rail) {
  const std::string& name = at.text();
  std::vector<Site> sites = at.blame([&] { return find_sites(rail, name); });
  if (kind == nullptr || can_strike(rail, *kind, sites.front())) return sites;
  std::string possible;
  for (const FaultKind& other : fault_kinds()) {
    if (can_strike(rail, other, sites.front()))
      possible += fmt::format("{}{}", possible.empty() ? "" : ", ", other.name);
  }
  at.fail(
      fmt::format("{} cannot happen at {}; these can: {}", kind->name, in_quotes(name), possible));
}

}  // namespace

Action read_inject(const Node& step, const Twin& twin) {
  const FaultKind& kind = step.at("inject").choice("fault", fault_kinds());
  Names keys = names_of(kind.settings);
  keys.insert(keys.end(), {"inject", "at", "for"});
  if (kind.site == SiteKind::endpoint) keys.emplace_back("direction");
  step.allow(keys);

  Fault fault = make_fault(kind, {});
  for (std::size_t i = 0; i < kind.settings.size(); ++i) {
    const FaultSetting& setting = kind.settings[i];
    if (const auto value = step.find(setting.name))
      fault.settings[i] = value->number(setting.min, setting.max);
  }
  if (const auto direction = step.find("direction"))
    fault.direction = direction->choice("direction", directions).direction;
  step::Inject inject;
  if (const auto duration = step.find("for")) inject.ticks = read_some_ticks(*duration);
  for (const Site& site : read_sites(step.at("at"), &kind, twin.rail())) {
    fault.site = site;
    inject.faults.push_back(fault);
  }
  return inject;
}

Action read_clear(const Node& step, const Twin& twin) {
  step.allow({"clear", "at"});
  step::Clear clear;
  if (step.at("clear").text() != "all")
    clear.kind = &step.at("clear").choice("fault", fault_kinds());
  if (const auto at = step.find("at")) clear.sites = read_sites(*at, clear.kind, twin.rail());
  return clear;
}

Action read_power_cycle(const Node& step, const Twin& twin) {
  step.allow({"power_cycle", "for"});
  const std::vector<Device>& devices = twin.rail().devices;
  const auto device =
      static_cast<int>(&step.at("power_cycle").choice("device", devices) - devices.data());
  const auto duration = step.find("for");
  if (!duration) return step::PowerCycle{device};
  const std::span<const FaultKind> kinds = fault_kinds();
  return step::Inject{{make_fault(*find_named(kinds, "power_off"), {SiteKind::device, device})},
                      read_some_ticks(*duration)};
}

}  // namespace zonetwin::sim
