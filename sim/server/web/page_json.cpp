#include "sim/server/web/page_json.hpp"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/rail/device/description.hpp"
#include "sim/rail/device/module_layout.hpp"
#include "sim/rail/endpoint_reader.hpp"
#include "sim/twin/events.hpp"
#include "sim/twin/faults/sites.hpp"
#include "sim/twin/values/alarm_names.hpp"

namespace zonetwin::sim {
namespace {

double to_tenths(double value) { return std::round(10 * value) / 10 + 0.0; }

std::string last_segment(std::string_view path) {
  return std::string(path.substr(path.rfind('/') + 1));
}

// What a write to `setpoint_c` changes. In standby, a read of that path gives the standby setpoint.
double main_setpoint_c(const core::Controller& device, int zone) {
  const core::Parameter& row = *device.profile().find(core::Setting::setpoint);
  const double shown = device.read(zone, row) * device.parameters().factor(zone, row);
  return device.zone(zone).in_fahrenheit() ? (shown - 32) / 1.8 : shown;
}

Json zone_json(const Twin& twin, ZoneProbe& probe, const Value& setpoint) {
  const core::Controller& device = twin.devices()[setpoint.owner];
  const core::Zone zone = device.zone(setpoint.zone);
  constexpr std::array<std::string_view, 5> modes{"off", "manual", "auto", "standby", "tuning"};
  const int load = probe.load(twin, setpoint.zone);
  const bool wired = load != ZoneProbe::no_load;
  const std::optional<double> measured_c = probe.measured_c(twin, setpoint.zone);
  Json alarms = Json::array();
  for (const AlarmName& alarm : alarm_names) {
    if ((zone.alarms() & alarm.bits) != 0) alarms.push_back(last_segment(alarm.name));
  }
  Json json;
  json["zone"] = setpoint.zone + 1;
  json["load"] = wired ? Json(load + 1) : Json();
  json["main_setpoint_c"] = to_tenths(main_setpoint_c(device, setpoint.zone));
  json["setpoint_c"] = to_tenths(setpoint.read(twin));
  json["internal_setpoint_c"] = to_tenths(probe.setpoint_c(twin, setpoint.zone));
  json["actual_c"] = measured_c ? Json(to_tenths(*measured_c)) : Json();
  json["true_c"] = wired ? Json(to_tenths(twin.plant().temperature_c(load))) : Json();
  json["output_pct"] = zone.output_pct();
  json["current_a"] = zone.current().value / 10.0;
  json["mode"] = modes[static_cast<int>(zone.tuning() ? core::Mode::tuning : zone.mode())];
  json["ramping"] = zone.ramping();
  json["tuning_failed"] = zone.tuning_failed();
  json["alarms"] = std::move(alarms);
  return json;
}

Json modules_json(const core::Controller& device) {
  Json list = Json::array();
  if (!device.profile().traits.modular) return list;
  for (const core::Module& module : device.modules().modules()) {
    const core::ModuleHealth& health = device.cabinet().modules[list.size()];
    list.push_back({{"name", name_of(module)},
                    {"state", health.missing                ? "missing"
                              : health.shorted_outputs != 0 ? "output_short"
                              : health.uncalibrated         ? "uncalibrated"
                                                            : "ok"}});
  }
  return list;
}

}  // namespace

std::string device_answer(const Twin& twin, int device) {
  const core::Controller& controller = twin.devices()[device];
  const std::string& name = twin.rail().devices[device].name;
  Json json;
  json["powered"] = controller.powered();
  json["outputs_enabled"] = controller.outputs_enabled();
  json["system_errors"] =
      controller.profile().traits.system_errors ? controller.system_errors().count() : 0;
  json["contacts"] = Json::object();
  for (const Value& contact : find_values(twin, name + "/contact"))
    json["contacts"][last_segment(contact.path)] = contact.read(twin) != 0;
  json["modules"] = modules_json(controller);
  ZoneProbe probe(twin, device);
  for (const Value& setpoint : find_values(twin, name + "/zone/*/setpoint_c"))
    json["zones"].push_back(zone_json(twin, probe, setpoint));
  return to_text(json);
}

std::string model_answer(const core::Controller& device) {
  return to_text(model_json(device.profile()));
}

std::string parameters_answer(const core::Controller& device) {
  Json json{{"device", Json::object()}, {"zones", Json::object()}};
  for (const core::Parameter& row : device.profile().parameters) {
    if (row.access == core::Access::write_only) continue;
    if (row.scope == core::Scope::device) {
      json["device"][std::string(row.name)] = device.read(0, row);
      continue;
    }
    Json& values = json["zones"][std::string(row.name)];
    for (int zone = 0; zone < device.zone_count(); ++zone) values.push_back(device.read(zone, row));
  }
  return to_text(json);
}

// Written by hand: a tree of up to 50,000 numbers would keep the buses waiting.
std::string trend_answer(const TrendHistory::Curves& curves, std::span<const int> zones) {
  std::string text = fmt::format(R"({{"period_s":{},"time_s":[{}],"zones":[)", curves.period_s,
                                 fmt::join(curves.time_s, ","));
  for (std::size_t i = 0; i < zones.size(); ++i) {
    text += fmt::format(R"({{"zone":{})", zones[i] + 1);
    for (std::size_t quantity = 0; quantity < TrendHistory::quantities.size(); ++quantity) {
      text += fmt::format(R"(,"{}":[)", TrendHistory::quantities[quantity]);
      for (const TrendHistory::Sample& sample : curves.zones[i]) {
        const int tenths = sample[quantity];
        if (tenths == TrendHistory::gap) {
          text += "null,";
          continue;
        }
        if (tenths < 0) text += '-';
        text += fmt::format_int(std::abs(tenths) / 10).c_str();
        text += {'.', static_cast<char>('0' + std::abs(tenths) % 10), ','};
      }
      text.back() = ']';
    }
    text += i + 1 < zones.size() ? "}," : "}";
  }
  return text + "]}";
}

namespace {

constexpr std::size_t most_events = 500;

std::string_view direction_name(Direction direction) {
  return std::array{"request", "reply", "both"}[static_cast<int>(direction)];
}

Json kind_json(const Rail& rail, const FaultKind& kind, const std::vector<Site>& sites) {
  constexpr std::array<std::string_view, 5> site_kinds{"load", "mains", "device", "module",
                                                       "endpoint"};
  Json json;
  json["name"] = kind.name;
  json["summary"] = kind.summary;
  json["strikes"] = site_kinds[static_cast<int>(kind.site)];
  json["settings"] = Json::array();
  for (const FaultSetting& setting : kind.settings) {
    json["settings"].push_back({{"name", setting.name},
                                {"min", setting.min},
                                {"max", setting.max},
                                {"default", setting.usual ? Json(*setting.usual) : Json()}});
  }
  if (kind.has_direction()) json["direction"] = direction_name(kind.usual_direction);
  if (kind.site == SiteKind::load) return json;
  json["sites"] = kind.site == SiteKind::phase ? Json::array({"mains"}) : Json::array();
  for (const Site& site : sites) {
    if (can_strike(rail, kind, site)) json["sites"].push_back(name_of(rail, site));
  }
  return json;
}

// For each load, the path of the first zone that reads its sensor.
Json loads_json(const Twin& twin) {
  Json zones(twin.plant().loads(), nullptr);
  for (int device = 0; device < static_cast<int>(twin.devices().size()); ++device) {
    const ZoneProbe probe(twin, device);
    for (int zone = 0; zone < twin.devices()[device].zone_count(); ++zone) {
      const int load = probe.load(twin, zone);
      if (load != ZoneProbe::no_load && zones[load].is_null())
        zones[load] = fmt::format("{}/zone/{}", twin.rail().devices[device].name, zone + 1);
    }
  }
  return zones;
}

}  // namespace

std::string summary_answer(const Twin& twin, const BusMonitor& monitor) {
  Json json{{"devices", Json::array()}, {"endpoints", Json::array()}};
  for (const core::Controller& device : twin.devices()) {
    int alarmed = 0;
    for (int zone = 0; zone < device.zone_count(); ++zone)
      alarmed += device.zone(zone).alarms() != 0 ? 1 : 0;
    const std::optional<double> per_day = eeprom_writes_per_day(twin, device);
    json["devices"].push_back(
        {{"name", twin.rail().devices[json["devices"].size()].name},
         {"title", device.profile().title},
         {"address", device.address()},
         {"zones", device.zone_count()},
         {"powered", device.powered()},
         {"zones_in_alarm", alarmed},
         {"eeprom_writes", device.eeprom_writes()},
         {"eeprom_writes_per_day", per_day ? Json(std::round(*per_day)) : Json()}});
  }
  for (const Endpoint& endpoint : twin.rail().endpoints) {
    if (!endpoint.station) continue;
    json["endpoints"].push_back({{"name", endpoint.name}, {"protocol", protocol_name(endpoint)}});
    const auto index = static_cast<int>(&endpoint - twin.rail().endpoints.data());
    for (int slave = 0; slave < endpoint.slave_count(); ++slave) {
      const int device = endpoint.station->devices[slave];
      json["endpoints"].back()["slaves"].push_back(
          {{"name", twin.rail().devices[device].name},
           {"address", twin.devices()[device].address()},
           {"state", twin.slave_status(index, slave).state}});
    }
    if (!endpoint.profinet) continue;
    const bus::StationStatus& status = monitor.status(index);
    json["endpoints"].back()["station"] = {{"name", status.name},
                                           {"address", status.address},
                                           {"state", status.state},
                                           {"signal", status.signals}};
  }
  for (int i = 0; i < std::ssize(twin.rail().plant.process); ++i) {
    const thermal::ProcessInput& input = twin.rail().plant.process[i];
    json["process"].push_back(
        {{"name", input.name}, {"value", twin.plant().process_level(i)}, {"max", input.max}});
  }
  json["faults"] = twin.faults().size();
  json["findings"] = twin.findings().list().size();
  return to_text(json);
}

std::string events_answer(const Twin& twin) {
  Json list = Json::array();
  for (const EventLine& event : recent_events(twin, most_events)) {
    list.push_back(
        {{"time_s", to_seconds(event.tick)}, {"source", event.source}, {"text", event.text}});
  }
  return to_text(list);
}

std::string faults_answer(const Twin& twin) {
  Json list = Json::array();
  for (const Fault& fault : twin.faults()) {
    Json& json = list.emplace_back();
    json["fault"] = fault.kind->name;
    json["at"] = name_of(twin.rail(), fault.site);
    json["until_s"] = fault.until ? Json(to_seconds(*fault.until)) : Json();
    Json& settings = json["settings"] = Json::object();
    for (std::size_t i = 0; i < fault.kind->settings.size(); ++i) {
      if (const std::optional<double>& value = fault.settings[i])
        settings[std::string(fault.kind->settings[i].name)] = *value;
    }
    if (fault.kind->has_direction()) settings["direction"] = direction_name(fault.direction);
  }
  return to_text(list);
}

std::string fault_kinds_answer(const Twin& twin) {
  const std::vector<Site> sites = all_sites(twin.rail());
  Json json;
  for (const FaultKind& kind : fault_kinds())
    json["kinds"].push_back(kind_json(twin.rail(), kind, sites));
  json["loads"] = loads_json(twin);
  return to_text(json);
}

std::string frames_answer(const Twin& twin, const BusMonitor& monitor, std::int64_t after,
                          std::optional<int> endpoint) {
  Json json{{"last", monitor.last_number()}, {"frames", Json::array()}};
  for (const Frame* frame : monitor.frames(after, endpoint)) {
    bus::Decoded words = frame->in_words(twin);
    Json& row = json["frames"].emplace_back();
    row["number"] = frame->number;
    row["time_s"] = to_seconds(frame->tick);
    row["endpoint"] = twin.rail().endpoints[frame->endpoint].name;
    row["request"] = std::move(words.request);
    row["request_hex"] = format_hex(frame->request);
    row["reply"] = std::move(words.reply);
    row["reply_hex"] = format_hex(frame->reply);
  }
  return to_text(json);
}

}  // namespace zonetwin::sim
