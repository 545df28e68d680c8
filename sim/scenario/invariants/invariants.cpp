#include "sim/scenario/invariants/invariants.hpp"

#include <fmt/core.h>

#include "bus_emulators/registry.hpp"

namespace zonetwin::sim {
namespace {

using core::Contact;
using core::Controller;
using S = core::Setting;

constexpr Ticks bus_check_interval = 30 * ticks_per_second;

int setting(const Controller& device, int zone, S which) {
  return device.parameters().whole(zone, which);
}

double reading(const Controller& device, int zone, S which) {
  const core::Parameter& row = *device.profile().find(which);
  return device.read(zone, row) * device.parameters().factor(zone, row);
}

bool is_off(const Controller& device, int zone) {
  return setting(device, zone, S::mode) == 0 || setting(device, zone, S::zone_on) == 0;
}

std::optional<Violation> check_contacts(const Controller& device) {
  const core::Parameter* status = device.profile().find(S::status);
  if (status == nullptr || !device.powered()) return std::nullopt;
  constexpr std::string_view invariant = "status bits agree with contacts";
  const int not_ok = device.profile().traits.failed_tuning_clears_ok ? 0x769E : 0x761E;
  int any = 0;
  bool has_fault_input = false;
  for (int zone = 0; zone < device.zone_count(); ++zone) {
    const int word = device.read(zone, *status);
    any |= word;
    has_fault_input = has_fault_input || (word & 0x1000) != 0;
    if (((word & not_ok) == 0) != ((word & 1) != 0)) {
      return Violation{invariant, fmt::format("zone/{}/status", zone + 1),
                       "bit 0 just when there is no alarm", fmt::format("{}", word)};
    }
  }
  // Latched contacts show the past, and alarm outputs that cool show no alarm.
  if (setting(device, 0, S::contacts_latch) != 0) return std::nullopt;
  const bool shared = device.profile().traits.cooling_on_alarm_outputs;
  const auto check = [&](Contact contact, std::string_view name,
                         int bits) -> std::optional<Violation> {
    if (shared && (setting(device, static_cast<int>(contact), S::output_min) < 0 ||
                   device.cabinet().output_supply_lost))
      return std::nullopt;
    const bool closed = device.contact_closed(contact);
    // A digital input's current fault opens HI too, and a system error makes DEV blink.
    const bool excused = contact == Contact::hi
                             ? has_fault_input && !closed
                             : contact == Contact::dev && device.system_errors().count() > 0;
    if (closed == ((any & bits) == 0) || excused) return std::nullopt;
    return Violation{invariant, fmt::format("contact/{}", name), fmt::format("{}", !closed),
                     fmt::format("{}", closed)};
  };
  if (auto violation = check(Contact::lo, "lo", 0x001A)) return violation;
  if (auto violation = check(Contact::hi, "hi", 0x4004)) return violation;
  return check(Contact::dev, "dev", 0x0600);
}

// Reads one zone's parameters and process values on each bus that the device has.
std::optional<Violation> check_buses(const Controller& device, int zone) {
  if (!device.answers()) return std::nullopt;
  Controller copy = device;
  const std::vector<const bus::Bus*> buses = bus::buses_of(device.profile());
  for (const core::Parameter& row : device.profile().parameters) {
    if (row.scope != core::Scope::zone) continue;
    for (const bus::Bus* bus : buses) {
      const std::optional<int> told = bus->read_back(copy, zone, row);
      if (!told || *told == device.read(zone, row)) continue;
      return Violation{
          "all buses agree", fmt::format("zone/{}/{}", zone + 1, row.name),
          fmt::format("{}", device.read(zone, row)),
          fmt::format("{} on {}", *told == bus::no_value ? "no value" : std::to_string(*told),
                      bus->title)};
    }
  }
  return std::nullopt;
}

}  // namespace

void InvariantCheck::Allowed::read(const Controller& device) {
  if (std::exchange(revision, device.parameter_revision()) == device.parameter_revision()) return;
  zones.clear();
  limiters.clear();
  forbidden.fill(core::all_slots);
  forbidden[core::no_terminal] = 0;
  const auto allow = [&](int zone, S address) {
    forbidden[device.modules().index(core::Space::output, setting(device, zone, address))] = 0;
  };
  for (int zone = 0; zone < device.zone_count(); ++zone) {
    const bool live = setting(device, 0, S::enable) != 0 && !is_off(device, zone);
    const int highest = live ? setting(device, zone, S::output_max) : 0;
    const int lowest = live ? setting(device, zone, S::output_min) : 0;
    zones.push_back({live, lowest, highest});
    if (highest > 0) allow(zone, S::heat_address);
    if (lowest < 0) allow(zone, S::cool_address);
    if (setting(device, zone, S::function_kind) == 1) allow(zone, S::function_address);
    if (device.profile().traits.limiter && !device.parameters().flag(zone, S::hi_alarm))
      limiters.push_back(zone);
  }
}

std::optional<Violation> InvariantCheck::check_outputs(const Twin& twin, int index) const {
  const Controller& device = twin.devices()[index];
  const Allowed& allowed = allowed_[index];
  for (int zone = 0; zone < device.zone_count(); ++zone) {
    const auto [live, lowest, highest] = allowed.zones[zone];
    const double output = reading(device, zone, S::output);
    if (output < lowest - 0.5 || output > highest + 0.5) {
      return Violation{live ? "output limits hold" : "no output while ENA is 0 or a zone is OFF",
                       fmt::format("zone/{}/output_pct", zone + 1),
                       fmt::format("{} to {}", lowest, highest), fmt::format("{}", output)};
    }
  }
  const core::Outputs& outputs = twin.outputs(index);
  core::Slots wrong = 0;
  for (std::size_t i = 0; i < outputs.size(); ++i) wrong |= outputs[i] & allowed.forbidden[i];
  for (int i = 1; wrong != 0; ++i) {
    if ((outputs[i] & allowed.forbidden[i]) == 0) continue;
    const int address =
        ((i - 1) / core::outputs_per_module + 1) * 100 + (i - 1) % core::outputs_per_module + 1;
    return Violation{"no output while ENA is 0 or a zone is OFF", fmt::format("output/{}", address),
                     "false", "true"};
  }
  return std::nullopt;
}

std::optional<Violation> InvariantCheck::check_limiters(const Twin& twin, int index) {
  const Controller& device = twin.devices()[index];
  for (const int zone : allowed_[index].limiters) {
    LimiterWatch& watch = limiters_[{index, zone}];
    const double actual = reading(device, zone, S::actual);
    const bool armed = device.powered() && device.zone(zone).mode() != core::Mode::off;
    const bool exceeded =
        armed && actual > reading(device, zone, S::setpoint) + 0.01 && actual < 999.85;
    watch.exceeded = exceeded ? watch.exceeded + 1 : 0;
    const bool overdue =
        watch.exceeded > (setting(device, 0, S::limiter_delay_s) + 1) * ticks_per_second;
    if ((overdue || watch.off) && !is_off(device, zone)) {
      return Violation{"a tripped limiter stays off", fmt::format("zone/{}/MOD", zone + 1), "0",
                       fmt::format("{}", setting(device, zone, S::mode))};
    }
    // What the EEPROM did not take is gone when the power comes back.
    watch.off = device.powered() && is_off(device, zone);
  }
  return std::nullopt;
}

void InvariantCheck::on_tick(const Twin& twin) {
  allowed_.resize(twin.devices().size());
  for (int i = 0; i < static_cast<int>(twin.devices().size()) && !violation_; ++i) {
    const Controller& device = twin.devices()[i];
    allowed_[i].read(device);
    violation_ = check_outputs(twin, i);
    if (!violation_) violation_ = check_contacts(device);
    if (!violation_) violation_ = check_limiters(twin, i);
    if (!violation_ && twin.now() % bus_check_interval == 1) {
      violation_ = check_buses(
          device, static_cast<int>(twin.now() / bus_check_interval % device.zone_count()));
    }
    if (violation_) violation_->path.insert(0, twin.rail().devices[i].name + "/");
  }
}

Failure as_failure(const Twin& twin, const Violation& violation) {
  return make_failure(
      twin, fmt::format("{} breaks the invariant \"{}\"", violation.path, violation.invariant),
      violation.expected, violation.actual);
}

}  // namespace zonetwin::sim
