// What the page shows of the twin as a whole.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "sim/faults/sites.hpp"
#include "sim/rail/endpoint_reader.hpp"
#include "sim/twin/events.hpp"
#include "sim/web/routes/answers.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t most_events = 500;

std::string_view name_of(Direction direction) {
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
  if (kind.site == SiteKind::endpoint) json["direction"] = name_of(kind.usual_direction);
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

std::string summary_answer(const Twin& twin) {
  Json json{{"devices", Json::array()}, {"endpoints", Json::array()}};
  for (const core::Controller& device : twin.devices()) {
    int alarmed = 0;
    for (int zone = 0; zone < device.zone_count(); ++zone)
      alarmed += device.zone(zone).alarms() != 0 ? 1 : 0;
    json["devices"].push_back({{"name", twin.rail().devices[json["devices"].size()].name},
                               {"title", device.profile().title},
                               {"address", device.address()},
                               {"zones", device.zone_count()},
                               {"powered", device.powered()},
                               {"zones_in_alarm", alarmed}});
  }
  for (const Endpoint& endpoint : twin.rail().endpoints) {
    if (endpoint.station)
      json["endpoints"].push_back({{"name", endpoint.name}, {"protocol", protocol_name(endpoint)}});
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
    if (fault.site.kind == SiteKind::endpoint) settings["direction"] = name_of(fault.direction);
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

std::string frames_answer(const Twin& twin, const FrameMonitor& monitor, std::int64_t after,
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
