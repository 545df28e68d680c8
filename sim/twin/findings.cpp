#include "sim/twin/findings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace zonetwin::sim {
namespace {

using bus::FindingKind;

// A client may well write its settings again after a reconnect, and enable the outputs last.
constexpr int tolerated_repeats = 4;
constexpr int tolerated_wait_s = 10;

bool is_idle(const core::Controller& device, int zone) {
  return zone < device.zone_count() &&
         device.read(zone, *device.profile().find(core::Setting::setpoint)) > 0 &&
         (!device.outputs_enabled() || device.zone(zone).mode() == core::Mode::off);
}

std::string explain_idle(const core::Controller& device, int zone) {
  const core::Profile& profile = device.profile();
  const core::Parameter* mode = profile.find(core::Setting::mode);
  std::string cause = "its outputs are not released; check the function input and the watchdog";
  if (!device.parameters().flag(0, core::Setting::enable)) {
    cause = "ENA is 0; write 1 to it";
  } else if (device.zone(zone).mode() == core::Mode::off) {
    cause = mode != nullptr ? "the zone is OFF; write 2 to its MOD"
                            : "the zone is off; check bit 0 of its control byte";
  }
  return fmt::format(
      "zone {} of the device at address {} was given a setpoint, but nothing heats: {}", zone + 1,
      device.address(), cause);
}

}  // namespace

void Findings::add(FindingKind kind, int endpoint, std::string message) {
  auto found = std::ranges::find_if(
      list_, [&](const Finding& f) { return f.kind == kind && f.endpoint == endpoint; });
  if (found == list_.end()) found = list_.insert(found, {kind, endpoint, 0, {}});
  ++found->count;
  found->message = std::move(message);
}

void Findings::note(int endpoint, const bus::Answer& answer,
                    std::span<const core::Controller> devices) {
  for (const bus::Complaint& complaint : answer.complaints)
    add(complaint.kind, endpoint, complaint.message);
  for (const bus::AcceptedWrite& write : answer.writes) {
    const auto device = static_cast<int>(write.device - devices.data());
    int& repeats = repeats_[{device, write.zone, write.parameter->row}];
    repeats = write.wears ? std::min(repeats, tolerated_repeats) + 1 : 0;
    if (repeats > tolerated_repeats) {
      add(FindingKind::unchanged_write, endpoint,
          fmt::format(
              "{} is written over and over with the value that it has, which wears the EEPROM; "
              "write a setting only when it changes",
              bus::name_of(*write.parameter, write.zone)));
    }
    if (write.parameter->setting == core::Setting::setpoint)
      waiting_.emplace(ZoneKey{device, write.zone}, Wait{endpoint});
  }
  if (!answer.writes.empty()) list_idle_zones(devices);
}

void Findings::review(std::span<const core::Controller> devices) {
  if (waiting_.empty()) return;
  bool changed = false;
  for (auto& [key, wait] : waiting_) {
    if (wait.seconds <= tolerated_wait_s) ++wait.seconds;
    changed =
        changed || wait.seconds == tolerated_wait_s || !is_idle(devices[key.first], key.second);
  }
  if (changed) list_idle_zones(devices);
}

// This finding lasts only until the zone is switched on. At a high speed even a right client is
// slow to do that.
void Findings::list_idle_zones(std::span<const core::Controller> devices) {
  std::erase_if(waiting_, [&](const auto& wait) {
    return !is_idle(devices[wait.first.first], wait.first.second);
  });
  std::erase_if(
      list_, [](const Finding& finding) { return finding.kind == FindingKind::outputs_disabled; });
  for (const auto& [key, wait] : waiting_) {
    if (wait.seconds >= tolerated_wait_s)
      add(FindingKind::outputs_disabled, wait.endpoint,
          explain_idle(devices[key.first], key.second));
  }
}

}  // namespace zonetwin::sim
