#include "sim/scenario/outcomes/outcomes.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace zonetwin::sim {
namespace {

// Whole seconds, so that what happened in this second gives 0.
int seconds_since(const Twin& twin, Ticks then) {
  return static_cast<int>(std::max<Ticks>(twin.now() - then - 1, 0) / ticks_per_second);
}

bool has_latched_short(const core::Controller& device) {
  return std::ranges::any_of(device.cabinet().modules, [](const core::ModuleHealth& module) {
    return module.shorted_outputs != 0;
  });
}

}  // namespace

void OutcomeCheck::start(const Twin& twin) {
  if (!devices_.empty()) return;
  devices_.resize(twin.devices().size());
  loads_.assign(twin.plant().loads(), {});
  for (WatchedDevice& device : devices_) device.changed = device.disabled = twin.now();
  ticks_ = 0;
}

// A checkpoint's past is unknown, and may have had faults.
void OutcomeCheck::on_state_restored(const Twin& twin, bool from_start) {
  devices_.clear();
  start(twin);
  for (WatchedDevice& device : devices_) device.faulty = from_start ? long_ago : twin.now();
}

void OutcomeCheck::on_action(const Twin& twin, const Step& step) {
  start(twin);
  for (std::size_t i = 0; i < devices_.size(); ++i) {
    devices_[i].changed = twin.now();
    const core::Zones& zones = twin.devices()[i].zones();
    for (int zone = 0; zone < std::min<int>(zones.count(), devices_[i].zones.size()); ++zone) {
      core::Tenths& highest = devices_[i].zones[zone].highest_setpoint;
      highest = std::max(highest, zones[zone].target());
    }
  }
  const auto* set = std::get_if<step::Set>(&step.action);
  for (std::size_t i = 0; set != nullptr && i < set->assignments.size(); ++i) {
    const Value& value = set->assignments[i].value;
    if (value.parameter != nullptr) {
      std::vector<WatchedZone>& zones = devices_[value.owner].zones;
      if (value.parameter->scope == core::Scope::zone && value.zone < std::ssize(zones))
        zones[value.zone].written = twin.now();
    } else if (!value.path.ends_with("/setpoint_c")) {
      // A hand on the plant, the mains or the switches.
      for (WatchedDevice& device : devices_) {
        device.faulty = twin.now();
        device.revision.reset();
      }
    }
  }
}

void OutcomeCheck::note_faults(const Twin& twin) {
  const Ticks now = twin.now();
  for (const Fault& fault : twin.faults()) {
    const int index = fault.site.index;
    switch (fault.site.kind) {
      case SiteKind::load:
        (fault.kind->name.starts_with("sensor") ? loads_[index].sensor_faulty
                                                : loads_[index].heater_faulty) = now;
        break;
      case SiteKind::phase:
        for (WatchedDevice& device : devices_) device.faulty = now;
        break;
      case SiteKind::device:
      case SiteKind::module: devices_[index].faulty = now; break;
      case SiteKind::endpoint: break;
    }
  }
  // Shear may overheat a load and melt may chill it, as a fault would.
  const std::vector<thermal::ProcessInput>& process = twin.rail().plant.process;
  for (int input = 0; input < std::ssize(process); ++input) {
    if (twin.plant().process_level(input) == 0) continue;
    for (WatchedDevice& device : devices_) device.faulty = now;
  }
  const std::deque<FaultEvent>& events = twin.fault_events();
  for (auto event = events.rbegin(); event != events.rend() && event->tick >= now - 1; ++event) {
    if (event->site.kind != SiteKind::load) continue;
    WatchedLoad& load = loads_[event->site.index];
    load.fault_changed = now;
    (event->kind->name.starts_with("sensor") ? load.sensor_faulty : load.heater_faulty) = now;
  }
}

void OutcomeCheck::note_outputs(const Twin& twin, int device) {
  const core::Controller& controller = twin.devices()[device];
  WatchedDevice& watched = devices_[device];
  if (std::exchange(watched.revision, controller.parameter_revision()) !=
      controller.parameter_revision()) {
    watched.changed = twin.now();
    watched.zones.resize(controller.zone_count());
    for (int zone = 0; zone < controller.zone_count(); ++zone)
      watched.zones[zone].setup = read_setup(twin, device, zone);
  }
  if (std::exchange(watched.power_ons, controller.power_ons()) != controller.power_ons())
    watched.started = watched.disabled = twin.now();
  if (!controller.outputs_enabled()) watched.disabled = twin.now();
  for (int zone = 0; zone < controller.zone_count(); ++zone) {
    WatchedZone& one = watched.zones[zone];
    const int pct = std::max(controller.zones()[zone].output_pct(), 0);
    one.reported += pct;
    one.lowest_pct = std::min(one.lowest_pct, pct);
    one.highest_pct = std::max(one.highest_pct, pct);
  }
}

void OutcomeCheck::on_tick(const Twin& twin) {
  if (violation_) return;
  start(twin);
  note_faults(twin);
  for (int device = 0; device < std::ssize(devices_); ++device) note_outputs(twin, device);
  const std::span<const thermal::Slots> conducting = twin.plant().conducting();
  for (std::size_t load = 0; load < loads_.size(); ++load)
    loads_[load].slots += thermal::count_slots(conducting[load]);
  if (++ticks_ == ticks_per_second) judge(twin);
}

void OutcomeCheck::judge(const Twin& twin) {
  for (const auto& [a, b, w_per_k] : twin.rail().plant.couplings) {
    const double flow_w = w_per_k * (twin.plant().temperature_c(a) - twin.plant().temperature_c(b));
    loads_[a].to_neighbours_w += flow_w;
    loads_[b].to_neighbours_w -= flow_w;
  }
  for (int device = 0; device < std::ssize(devices_); ++device) {
    if (has_latched_short(twin.devices()[device])) devices_[device].faulty = twin.now();
    for (int zone = 0; zone < std::ssize(devices_[device].zones); ++zone) {
      WatchedZone& watched = devices_[device].zones[zone];
      if (watched.setup && !violation_) judge(twin, device, zone, *watched.setup);
      watched.reported = watched.highest_pct = watched.highest_setpoint = 0;
      watched.lowest_pct = 100;
    }
  }
  for (WatchedLoad& load : loads_) {
    load.slots = 0;
    load.to_neighbours_w = 0;
  }
  ticks_ = 0;
}

void OutcomeCheck::judge(const Twin& twin, int device, int zone, const ZoneSetup& setup) {
  WatchedZone& watched = devices_[device].zones[zone];
  const Observation seen = observe(twin, device, zone, setup);
  loads_[setup.load].is_reported = (seen.alarms & core::alarm::current) != 0;
  const auto apply = [&](auto&... checks) {
    return (... || (violation_ = checks.step(setup, seen)).has_value());
  };
  apply(watched.runaway, watched.sag, watched.power, watched.substitute, watched.false_alarm,
        watched.missed_alarm);
  if (!violation_) return;
  violation_->path.insert(
      0, violation_->path.starts_with('/')
             ? fmt::format("load/{}", setup.load + 1)
             : fmt::format("{}/zone/{}/", twin.rail().devices[device].name, zone + 1));
}

Observation OutcomeCheck::observe(const Twin& twin, int device, int zone,
                                  const ZoneSetup& setup) const {
  const thermal::Plant& plant = twin.plant();
  const thermal::LoadSpec& spec = twin.rail().plant.loads[setup.load];
  const double ambient_c = plant.network().ambient_c();
  const core::Controller& controller = twin.devices()[device];
  const core::Zone state = controller.zones()[zone];
  const WatchedDevice& watched_device = devices_[device];
  const WatchedZone& watched = watched_device.zones[zone];

  Observation seen;
  seen.temperature_c = plant.temperature_c(setup.load);
  seen.tip_c = plant.network().sensor_c()[setup.load];
  seen.outflow_w =
      loss_w(spec.body, seen.temperature_c, ambient_c) + loads_[setup.load].to_neighbours_w;
  seen.cooling_w = setup.cools ? spec.body.cooler_w_per_k * (seen.temperature_c - ambient_c) : 0;
  seen.full_w = plant.on_a()[setup.load] * plant.mains().phases[spec.phase].voltage_v();
  seen.delivered_pct = loads_[setup.load].slots;
  if (setup.guide_load) seen.guide_pct = loads_[*setup.guide_load].slots;

  if (controller.powered() && !state.sensor_broken()) seen.reading_c = state.actual() / 10.0;
  seen.setpoint_c = state.target() / 10.0;
  seen.highest_setpoint_c = std::max(watched.highest_setpoint, state.target()) / 10.0;
  seen.internal_setpoint_c = state.internal_setpoint() / 10;
  seen.reported_pct = to_seconds(watched.reported);
  seen.lowest_pct = watched.lowest_pct;
  seen.highest_pct = watched.highest_pct;
  seen.alarms = state.alarms();
  seen.mode = state.mode();
  seen.tuning = state.tuning();
  seen.is_released = seconds_since(twin, watched_device.disabled) > setup.release_s;
  seen.controls = seen.mode >= core::Mode::automatic && seen.setpoint_c > 0 && seen.reading_c &&
                  (seen.alarms & core::alarm::sensor) == 0 && seen.is_released;
  seen.since_change_s = seconds_since(twin, watched_device.changed);
  seen.since_start_s = seconds_since(twin, watched_device.started);
  seen.since_own_write_s = seconds_since(twin, watched.written);
  observe_faults(twin, device, setup, seen);
  return seen;
}

void OutcomeCheck::observe_faults(const Twin& twin, int device, const ZoneSetup& setup,
                                  Observation& seen) const {
  const Ticks faulty = devices_[device].faulty;
  const auto since = [&](Ticks then) { return seconds_since(twin, std::max(then, faulty)); };
  seen.since_sensor_fault_s = since(loads_[setup.load].sensor_faulty);
  seen.since_heater_fault_s = since(loads_[setup.load].heater_faulty);
  if (setup.guide_load) seen.since_guide_fault_s = since(loads_[*setup.guide_load].heater_faulty);
  Ticks sharer_faulty = long_ago;
  Ticks sharer_changed = long_ago;
  for (const int load : setup.sharers) {
    if (load == setup.load) continue;
    sharer_faulty = std::max(sharer_faulty, loads_[load].heater_faulty);
    sharer_changed = std::max(sharer_changed, loads_[load].fault_changed);
    seen.has_hidden_sharer_fault |=
        since(loads_[load].heater_faulty) == 0 && !loads_[load].is_reported;
  }
  seen.since_sharer_fault_s = since(sharer_faulty);
  seen.since_sharer_change_s = since(sharer_changed);

  int faults = since(long_ago) == 0 ? 2 : 0;
  for (const Fault& fault : twin.faults()) {
    if (fault.site != Site{SiteKind::load, setup.load}) continue;
    seen.only_fault = ++faults == 1 ? fault.kind->name : "";
  }
}

}  // namespace zonetwin::sim
