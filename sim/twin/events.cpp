#include "sim/twin/events.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/twin/faults/sites.hpp"
#include "sim/twin/values/alarm_names.hpp"

namespace zonetwin::sim {
namespace {

std::string alarm_list(core::Alarms alarms) {
  Names names;
  for (const AlarmName& alarm : alarm_names) {
    if ((alarms & alarm.bits) != 0) names.push_back(alarm.name);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string describe(const core::Event& event, const core::Profile& profile) {
  using Kind = core::Event::Kind;
  switch (event.kind) {
    case Kind::started: return "started";
    case Kind::acknowledged: return "errors acknowledged";
    case Kind::factory_loaded: return "factory values loaded";
    case Kind::commissioning_saved: return "commissioning values saved";
    case Kind::commissioning_loaded: return "commissioning values loaded";
    case Kind::parameter_changed:
      return fmt::format("{} = {}", profile.parameters[event.subject].name, event.value);
    case Kind::alarm_raised: return "raised " + alarm_list(event.value);
    case Kind::alarm_cleared: return "cleared " + alarm_list(event.value);
    case Kind::system_error: return fmt::format("system error {:05}", event.value);
    case Kind::limiter_tripped: return "limiter tripped";
    case Kind::tuned: return "tuning succeeded";
    case Kind::tuning_failed: break;
  }
  return "tuning failed";
}

}  // namespace

std::vector<EventLine> recent_events(const Twin& twin, std::size_t count) {
  std::vector<EventLine> lines;
  for (const FaultEvent& event : twin.fault_events()) {
    lines.push_back({event.tick, name_of(twin.rail(), event.site),
                     fmt::format("{} {}", event.kind->name, event.began ? "injected" : "cleared")});
  }
  for (std::size_t device = 0; device < twin.devices().size(); ++device) {
    const core::Controller& controller = twin.devices()[device];
    const std::string& name = twin.rail().devices[device].name;
    const core::EventLog& log = controller.events();
    for (int i = log.size() - static_cast<int>(std::min<std::size_t>(count, log.size()));
         i < log.size(); ++i) {
      const bool zonal = log[i].zone != core::Event::whole_device;
      lines.push_back({log[i].tick, zonal ? fmt::format("{}/zone/{}", name, log[i].zone + 1) : name,
                       describe(log[i], controller.profile())});
    }
  }
  std::ranges::stable_sort(lines, {}, &EventLine::tick);
  lines.erase(lines.begin(),
              lines.end() - static_cast<std::ptrdiff_t>(std::min(count, lines.size())));
  return lines;
}

}  // namespace zonetwin::sim
