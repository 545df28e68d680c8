#include <fmt/core.h>

#include "sim/device/models.hpp"
#include "sim/values/alarm_names.hpp"
#include "sim/values/leaves.hpp"

namespace zonetwin::sim {
namespace {

using core::Controller;
using core::Setting;
using T = ValueType;

const Controller& device_of(const Twin& twin, const Value& at) { return twin.devices()[at.owner]; }
const core::Zone& zone_of(const Twin& twin, const Value& at) {
  return device_of(twin, at).zone(at.zone);
}

double celsius(const core::Zone& zone, double tenths) {
  return zone.config().degrees_per_k == 1 ? tenths / 10 : (tenths - 320) / 18;
}

// The top of the wire range. It is kept out of `read_actual`, which conditions call in every tick.
[[gnu::noinline]] double read_broken(const Twin& twin, const Value& at) {
  const Controller& device = device_of(twin, at);
  const core::Parameter& actual = *device.profile().find(Setting::actual);
  return celsius(zone_of(twin, at), core::nearest(10 * device.read(at.zone, actual) *
                                                  device.parameters().factor(at.zone, actual)));
}

double read_actual(const Twin& twin, const Value& at) {
  const core::Zone& zone = zone_of(twin, at);
  return zone.measured().sensor == core::SensorState::broken
             ? read_broken(twin, at)
             : celsius(zone, zone.measured().actual);
}

void write_parameter(Twin& twin, const Value& at, const core::Parameter& parameter, int raw) {
  Controller& device = twin.device(at.owner);
  if (!device.powered()) throw InputError("the device has no power");
  const core::WriteResult result = device.write(at.zone, parameter, raw);
  if (!bus::is_accepted(result))
    throw InputError(bus::explain(device, at.zone, parameter, raw, result));
}

void write_setpoint(Twin& twin, const Value& at, double setpoint_c) {
  const Controller& device = device_of(twin, at);
  const core::Parameter& setpoint = *device.profile().find(Setting::setpoint);
  const double shown =
      zone_of(twin, at).config().degrees_per_k == 1 ? setpoint_c : setpoint_c * 1.8 + 32;
  write_parameter(twin, at, setpoint, device.parameters().to_raw(at.zone, setpoint, shown));
}

Leaves parameter_leaves(const core::Profile& profile, core::Scope scope) {
  Leaves leaves;
  for (const core::Parameter& row : profile.parameters) {
    if (row.scope != scope) continue;
    leaves.push_back(settable(
        leaf(std::string(row.name), T::integer,
             READS(device_of(twin, at).read(at.zone, *at.parameter))),
        -1e6, 1e6, WRITES(write_parameter(twin, at, *at.parameter, static_cast<int>(value)))));
    leaves.back().parameter = &row;
  }
  return leaves;
}

template <class Change>
void change_cabinet(Twin& twin, const Value& at, Change change) {
  core::Cabinet cabinet = twin.cabinet(at.owner);
  change(cabinet);
  twin.set_cabinet(at.owner, cabinet);
}

#define IN_CABINET(...) \
  WRITES(change_cabinet(twin, at, [&](core::Cabinet& cabinet) { __VA_ARGS__; }))

template <bool core::Cabinet::*member>
Value cabinet_flag(std::string path) {
  return settable(leaf(std::move(path), T::boolean, READS(twin.cabinet(at.owner).*member)), 0, 1,
                  IN_CABINET(cabinet.*member = value != 0));
}

// `detail` is a terminal's address.
void add_terminals(const Controller& controller, Leaves& leaves) {
  for (const core::Module& module : controller.modules().modules()) {
    for (int i = 1; i <= module.type->count(core::Space::digital); ++i) {
      const int address = 100 * module.address + i;
      leaves.push_back(settable(
          leaf(fmt::format("input/{}", address), T::boolean,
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
      leaves.push_back(leaf(fmt::format("output/{}", address), T::boolean,
                            READS(twin.outputs(at.owner)[at.detail] != 0),
                            controller.modules().index(core::Space::output, address)));
    }
  }
}

void add_switches(const core::Profile& profile, Leaves& leaves) {
  leaves.push_back(
      settable(leaf("switch/address", T::integer, READS(twin.cabinet(at.owner).address)),
               profile.addresses.min, profile.addresses.max,
               IN_CABINET(cabinet.address = static_cast<int>(value))));
  for (int i = 0; profile.traits.dip_switches && i < static_cast<int>(dip_switches.size()); ++i) {
    leaves.push_back(
        settable(leaf(fmt::format("switch/{}", dip_switches[i].name), T::boolean,
                      READS(twin.cabinet(at.owner).dip.*dip_switches[at.detail].member), i),
                 0, 1, IN_CABINET(cabinet.dip.*dip_switches[at.detail].member = value != 0)));
  }
}

}  // namespace

Leaves zone_leaves(const Controller& controller) {
  const core::Profile& profile = controller.profile();
  const core::Parameter* status = profile.find(Setting::status);
  Leaves leaves{
      leaf("actual_c", T::real, read_actual),
      settable(leaf("setpoint_c", T::real,
                    READS(celsius(zone_of(twin, at), zone_of(twin, at).config().target))),
               -1e4, 1e4, write_setpoint),
      leaf("internal_setpoint_c", T::real,
           READS(celsius(zone_of(twin, at), core::nearest(zone_of(twin, at).internal_setpoint())))),
      leaf("output_pct", T::integer, READS(zone_of(twin, at).output_pct())),
      leaf("current_a", T::real, READS(zone_of(twin, at).current.value() / 10.0)),
      leaf("status", T::integer,
           READS(device_of(twin, at).read(at.zone,
                                          device_of(twin, at).profile().parameters[at.detail])),
           (status != nullptr ? status : profile.find(Setting::control_byte))->row),
      leaf("mode", T::integer, READS(static_cast<int>(zone_of(twin, at).config().mode))),
      leaf("tuning", T::boolean, READS(zone_of(twin, at).tuning())),
      leaf("tuning_failed", T::boolean, READS(zone_of(twin, at).tuning_failed())),
  };
  if (profile.find(Setting::zone_number_offset) != nullptr) {
    leaves.push_back(
        leaf("displayed_number", T::integer,
             READS(at.zone + 1 +
                   device_of(twin, at).parameters().whole(0, Setting::zone_number_offset))));
  }
  for (const auto& [name, bits] : alarm_names) {
    if ((bits & (core::alarm::first | core::alarm::second)) != 0 &&
        profile.find(Setting::alarm_1_kind) == nullptr)
      continue;
    leaves.push_back(leaf(std::string(name), T::boolean,
                          READS((zone_of(twin, at).alarms() & at.detail) != 0),
                          static_cast<int>(bits)));
  }
  for (Value& parameter : parameter_leaves(profile, core::Scope::zone))
    leaves.push_back(std::move(parameter));
  return leaves;
}

Leaves device_leaves(const Controller& controller) {
  constexpr std::array<std::string_view, 8> contacts{"lo",       "hi",       "dev", "wd",
                                                     "hi_relay", "wd_relay", "a1",  "a2"};
  const core::Profile& profile = controller.profile();
  Leaves leaves = parameter_leaves(profile, core::Scope::device);
  leaves.push_back(leaf("answers", T::boolean, READS(device_of(twin, at).answers())));
  if (profile.traits.system_errors)
    leaves.push_back(
        leaf("error_count", T::integer, READS(device_of(twin, at).system_error_count())));
  for (const core::Contact contact : profile.contacts) {
    leaves.push_back(
        leaf(fmt::format("contact/{}", contacts[static_cast<int>(contact)]), T::boolean,
             READS(device_of(twin, at).contact_closed(static_cast<core::Contact>(at.detail))),
             static_cast<int>(contact)));
  }
  leaves.push_back(profile.traits.front_panel
                       ? cabinet_flag<&core::Cabinet::remote>("input/remote")
                       : cabinet_flag<&core::Cabinet::function_input>("input/function"));
  if (profile.find(Setting::key_function) != nullptr)
    leaves.push_back(cabinet_flag<&core::Cabinet::f1_key>("input/f1"));
  add_switches(profile, leaves);
  add_terminals(controller, leaves);
  return leaves;
}

}  // namespace zonetwin::sim
