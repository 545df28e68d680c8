#include "sim/twin/values/value_tables.hpp"

#include <fmt/core.h>

#include "sim/io/limits.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/rail/load_reader.hpp"
#include "sim/twin/values/alarm_names.hpp"

namespace zonetwin::sim {
namespace {

using core::Controller;
using core::Setting;
using T = ValueType;

const Controller& device_of(const Twin& twin, const Value& at) { return twin.devices()[at.owner]; }
core::Zone zone_of(const Twin& twin, const Value& at) {
  return device_of(twin, at).zones()[at.zone];
}

double celsius(const core::Zone& zone, double tenths) {
  const bool fahrenheit = zone.in_fahrenheit();
  return (tenths - (fahrenheit ? 320 : 0)) / (fahrenheit ? 18 : 10);
}

// The top of the wire range.
[[gnu::noinline]] double broken_reading_c(const Controller& device, int zone) {
  const core::Parameter& actual = *device.profile().find(Setting::actual);
  return celsius(device.zones()[zone], core::nearest(10 * device.read(zone, actual) *
                                                     device.parameters().factor(zone, actual)));
}

ZONETWIN_WIDE_LOOPS void read_actuals(const Twin& twin, const Value& at,
                                      std::span<double> actual_c) {
  const Controller& device = device_of(twin, at);
  const int first = at.zone;
  const auto count = static_cast<int>(actual_c.size());
  const auto zone = [&](int i) { return device.zones()[first + i]; };
  int broken = 0;
  for (int i = 0; i < count; ++i) {
    actual_c[i] = celsius(zone(i), zone(i).actual());
    broken += zone(i).sensor_broken() ? 1 : 0;
  }
  for (int i = 0; broken > 0 && i < count; ++i) {
    if (zone(i).sensor_broken()) actual_c[i] = broken_reading_c(device, first + i);
  }
}

template <Value::ZonesReader read_zones>
Value readable_in_zones(std::string path) {
  Value value = readable(std::move(path), T::real, [](const Twin& twin, const Value& at) {
    double one = 0;
    read_zones(twin, at, {&one, 1});
    return one;
  });
  value.zones_reader = read_zones;
  return value;
}

void write_raw(Controller& device, int zone, const core::Parameter& parameter, int raw) {
  if (!device.powered()) throw InputError("the device has no power");
  const core::WriteResult result = device.write(zone, parameter, raw);
  if (!bus::is_accepted(result))
    throw InputError(bus::explain(device, zone, parameter, raw, result));
}

void write_parameter(Controller& device, core::Cabinet& /*cabinet*/, const Value& at, double raw) {
  write_raw(device, at.zone, *at.parameter, static_cast<int>(raw));
}

void write_setpoint(Controller& device, core::Cabinet& /*cabinet*/, const Value& at,
                    double setpoint_c) {
  const core::Parameter& setpoint = *device.profile().find(Setting::setpoint);
  const double shown = device.zone(at.zone).in_fahrenheit() ? setpoint_c * 1.8 + 32 : setpoint_c;
  write_raw(device, at.zone, setpoint, device.parameters().to_raw(at.zone, setpoint, shown));
}

ValueTable parameter_values(const core::Profile& profile, core::Scope scope) {
  ValueTable table;
  for (const core::Parameter& row : profile.parameters) {
    if (row.scope != scope) continue;
    table.push_back(settable(readable(std::string(row.name), T::integer,
                                      READS(device_of(twin, at).read(at.zone, *at.parameter))),
                             -1e6, 1e6, write_parameter));
    table.back().parameter = &row;
  }
  return table;
}

#define IN_CABINET(...)                                                                            \
  [](Controller& device, core::Cabinet& cabinet, [[maybe_unused]] const Value& at, double value) { \
    __VA_ARGS__;                                                                                   \
    device.set_cabinet(cabinet);                                                                   \
  }

template <bool core::Cabinet::*member>
Value cabinet_flag(std::string path) {
  return settable(readable(std::move(path), T::boolean, READS(twin.cabinet(at.owner).*member)), 0,
                  1, IN_CABINET(cabinet.*member = value != 0));
}

// `detail` is a terminal's address.
void add_terminals(const Controller& controller, ValueTable& table) {
  for (const core::Module& module : controller.modules().modules()) {
    for (int i = 1; i <= module.type->count(core::Space::digital); ++i) {
      const int address = 100 * module.address + i;
      table.push_back(settable(
          readable(
              fmt::format("input/{}", address), T::boolean,
              READS(twin.cabinet(at.owner).digital[at.detail / 100 - 1] >> (at.detail % 100 - 1) &
                    1U),
              address),
          0, 1,
          IN_CABINET(std::uint32_t& bits = cabinet.digital[at.detail / 100 - 1];
                     const std::uint32_t bit = 1U << (at.detail % 100 - 1);
                     bits = value != 0 ? bits | bit : bits & ~bit)));
    }
    for (int i = 1; i <= module.type->count(core::Space::output); ++i) {
      const int address = 100 * module.address + i;
      table.push_back(readable(fmt::format("output/{}", address), T::boolean,
                               READS(twin.outputs(at.owner)[at.detail] != 0),
                               controller.modules().index(core::Space::output, address)));
    }
  }
}

void add_switches(const core::Profile& profile, ValueTable& table) {
  table.push_back(
      settable(readable("switch/address", T::integer, READS(twin.cabinet(at.owner).address)),
               profile.addresses.min, profile.addresses.max,
               IN_CABINET(cabinet.address = static_cast<int>(value))));
  for (int i = 0; profile.traits.dip_switches && i < static_cast<int>(dip_switches.size()); ++i) {
    table.push_back(
        settable(readable(fmt::format("switch/{}", dip_switches[i].name), T::boolean,
                          READS(twin.cabinet(at.owner).dip.*dip_switches[at.detail].member), i),
                 0, 1, IN_CABINET(cabinet.dip.*dip_switches[at.detail].member = value != 0)));
  }
}

}  // namespace

ValueTable zone_values(const Controller& controller) {
  const core::Profile& profile = controller.profile();
  const core::Parameter* status = profile.find(Setting::status);
  ValueTable table{
      readable_in_zones<read_actuals>("actual_c"),
      settable(readable("setpoint_c", T::real,
                        READS(celsius(zone_of(twin, at), zone_of(twin, at).target()))),
               -1e4, 1e4, write_setpoint),
      readable(
          "internal_setpoint_c", T::real,
          READS(celsius(zone_of(twin, at), core::nearest(zone_of(twin, at).internal_setpoint())))),
      readable("output_pct", T::integer, READS(zone_of(twin, at).output_pct())),
      readable("current_a", T::real, READS(zone_of(twin, at).current().value / 10.0)),
      readable("status", T::integer,
               READS(device_of(twin, at).read(at.zone,
                                              device_of(twin, at).profile().parameters[at.detail])),
               (status != nullptr ? status : profile.find(Setting::control_byte))->row),
      readable("mode", T::integer, READS(static_cast<int>(zone_of(twin, at).mode()))),
      readable("tuning", T::boolean, READS(zone_of(twin, at).tuning())),
      readable("tuning_failed", T::boolean, READS(zone_of(twin, at).tuning_failed())),
  };
  if (profile.find(Setting::zone_number_offset) != nullptr) {
    table.push_back(
        readable("displayed_number", T::integer,
                 READS(at.zone + 1 +
                       device_of(twin, at).parameters().whole(0, Setting::zone_number_offset))));
  }
  for (const auto& [name, bits] : alarm_names) {
    if ((bits & (core::alarm::first | core::alarm::second)) != 0 &&
        profile.find(Setting::alarm_1_kind) == nullptr)
      continue;
    table.push_back(readable(std::string(name), T::boolean,
                             READS((zone_of(twin, at).alarms() & at.detail) != 0),
                             static_cast<int>(bits)));
  }
  for (Value& parameter : parameter_values(profile, core::Scope::zone))
    table.push_back(std::move(parameter));
  return table;
}

ValueTable device_values(const Controller& controller) {
  constexpr std::array<std::string_view, 8> contacts{"lo",       "hi",       "dev", "wd",
                                                     "hi_relay", "wd_relay", "a1",  "a2"};
  const core::Profile& profile = controller.profile();
  ValueTable table = parameter_values(profile, core::Scope::device);
  table.push_back(readable("answers", T::boolean, READS(device_of(twin, at).answers())));
  if (profile.traits.system_errors)
    table.push_back(
        readable("error_count", T::integer, READS(device_of(twin, at).system_errors().count())));
  for (const core::Contact contact : profile.contacts) {
    table.push_back(
        readable(fmt::format("contact/{}", contacts[static_cast<int>(contact)]), T::boolean,
                 READS(device_of(twin, at).contact_closed(static_cast<core::Contact>(at.detail))),
                 static_cast<int>(contact)));
  }
  table.push_back(profile.traits.front_panel
                      ? cabinet_flag<&core::Cabinet::remote>("input/remote")
                      : cabinet_flag<&core::Cabinet::function_input>("input/function"));
  if (profile.find(Setting::key_function) != nullptr)
    table.push_back(cabinet_flag<&core::Cabinet::f1_key>("input/f1"));
  table.push_back(readable("eeprom_writes", T::integer,
                           READS(static_cast<double>(device_of(twin, at).eeprom_writes()))));
  table.back().only_by_name = true;
  add_switches(profile, table);
  add_terminals(controller, table);
  return table;
}

namespace {

constexpr int every = -1;

// `detail` is a phase, or `every`.
double mains_power_w(const Twin& twin, const Value& at) {
  double sum_w = 0;
  for (int load = 0; load < twin.plant().loads(); ++load) {
    if (at.detail == every || twin.rail().plant.loads[load].phase == at.detail)
      sum_w += twin.plant().power_w(load);
  }
  return sum_w;
}

double mains_energy_j(const Twin& twin, const Value& /*at*/) {
  double sum_j = 0;
  for (int load = 0; load < twin.plant().loads(); ++load) sum_j += twin.plant().energy_j(load);
  return sum_j;
}

// `detail` is a kind, or `every`.
double finding_count(const Twin& twin, const Value& at) {
  std::int64_t count = 0;
  for (const Finding& finding : twin.findings().list()) {
    if (at.detail == every || static_cast<int>(finding.kind) == at.detail) count += finding.count;
  }
  return static_cast<double>(count);
}

#define IN_MAINS(...) \
  WRITES(thermal::Mains mains = twin.plant().mains(); __VA_ARGS__; twin.set_mains(mains))

}  // namespace

ValueTable load_values() {
  return {
      settable(readable("temperature_c", T::real, READS(twin.plant().temperature_c(at.owner))),
               coldest_c, hottest_c, WRITES(twin.set_temperature_c(at.owner, value))),
      readable("power_w", T::real, READS(twin.plant().power_w(at.owner))),
      readable("energy_j", T::real, READS(twin.plant().energy_j(at.owner))),
      readable("cooling_pct", T::real, READS(100 * twin.plant().cooler_share(at.owner))),
      readable("switch_count", T::integer, READS(twin.plant().switch_count(at.owner))),
  };
}

namespace {

int line_of(const Value& at) { return static_cast<int>(at.detail / limits::devices); }
int slave_of(const Value& at) { return static_cast<int>(at.detail % limits::devices); }

// Settable where a recording must say what the wall clock did.
void add_connections(const Rail& rail, int index, ValueTable& table) {
  const Endpoint& endpoint = rail.endpoints[index];
  const Value any = readable(fmt::format("endpoint/{}/connected", endpoint.name), T::boolean,
                             READS(twin.is_connected(at.detail)), index);
  table.push_back(endpoint.profinet
                      ? settable(any, 0, 1, WRITES(twin.set_connected(at.detail, value != 0)))
                      : any);
  for (int slave = 0; slave < endpoint.slave_count(); ++slave) {
    table.push_back(
        settable(readable(slave_connection_path(rail, index, slave), T::boolean,
                          READS(twin.slave_status(line_of(at), slave_of(at)).is_connected),
                          index * limits::devices + slave),
                 0, 0, [](Twin& twin, const Value& at, double /*off*/) {
                   twin.drop_slave(line_of(at), slave_of(at));
                 }));
  }
}

}  // namespace

std::string slave_connection_path(const Rail& rail, int endpoint, int slave) {
  const Endpoint& line = rail.endpoints[endpoint];
  return fmt::format("endpoint/{}/slave/{}/connected", line.name,
                     rail.devices[line.station.value().devices[slave]].name);
}

ValueTable world_values(const Rail& rail) {
  ValueTable table{
      readable("time_s", T::real, READS(to_seconds(twin.now()))),
      settable(readable("ambient_c", T::real, READS(twin.plant().network().ambient_c())), coldest_c,
               hottest_c, WRITES(twin.set_ambient_c(value))),
      readable("mains/power_w", T::real, mains_power_w, every),
      readable("mains/peak_power_w", T::real, READS(twin.plant().peak_power_w())),
      readable("mains/energy_j", T::real, mains_energy_j),
      settable(readable("mains/frequency_hz", T::real, READS(twin.plant().mains().frequency_hz)), 1,
               999, IN_MAINS(mains.frequency_hz = value)),
  };
  for (int phase = 0; phase < 3; ++phase) {
    table.push_back(
        settable(readable(fmt::format("mains/l{}/voltage_v", phase + 1), T::real,
                          READS(twin.plant().mains().phases[at.detail].voltage_v()), phase),
                 0, 1000, IN_MAINS(mains.phases[at.detail].supply_v = value)));
    table.push_back(
        readable(fmt::format("mains/l{}/power_w", phase + 1), T::real, mains_power_w, phase));
  }
  for (int i = 0; i < static_cast<int>(rail.endpoints.size()); ++i) {
    if (!rail.endpoints[i].station) continue;
    table.push_back(readable(fmt::format("endpoint/{}/requests", rail.endpoints[i].name),
                             T::integer, READS(static_cast<double>(twin.request_count(at.detail))),
                             i));
    if (rail.endpoints[i].has_master()) add_connections(rail, i, table);
  }
  for (int i = 0; i < std::ssize(rail.plant.process); ++i) {
    const thermal::ProcessInput& input = rail.plant.process[i];
    table.push_back(settable(
        readable("process/" + input.name, T::real, READS(twin.plant().process_level(at.detail)), i),
        0, input.max, WRITES(twin.set_process_level(at.detail, value))));
  }
  table.push_back(readable("findings/count", T::integer, finding_count, every));
  for (int kind = 0; kind < static_cast<int>(bus::finding_names.size()); ++kind) {
    table.push_back(readable(fmt::format("findings/{}", bus::finding_names[kind]), T::integer,
                             finding_count, kind));
    table.back().only_by_name = kind > static_cast<int>(bus::FindingKind::bad_request);
  }
  return table;
}

}  // namespace zonetwin::sim
