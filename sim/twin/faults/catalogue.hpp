// Every fault that can be injected. A fault changes the plant, a signal or a line, never a status.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "controller_core/rail/cabinet.hpp"
#include "sim/io/quantities.hpp"
#include "sim/twin/faults/link.hpp"
#include "thermal_model/plant.hpp"

namespace zonetwin::sim {

enum class SiteKind : std::uint8_t { load, phase, device, module, endpoint };

struct Site {
  SiteKind kind = SiteKind::load;
  int index = 0;   // of the load, phase, device or endpoint
  int module = 0;  // its place in the device

  auto operator<=>(const Site&) const = default;
};

// What the faults at one site add up to. Only the part for that kind of site is used.
struct FaultEffects {
  double heater_w = 0;  // this is given, for a fault's default

  thermal::LoadFaults load;
  thermal::Phase phase;
  bool hardware_fault = false;
  bool storage_failed = false;
  bool output_supply_lost = false;
  bool power_off = false;
  core::ModuleHealth module;
  LinkFaults link{};
};

struct FaultSetting {
  std::string_view name;
  double min;
  double max;
  std::optional<double> usual;  // none where it depends on the site
  bool whole = false;
};

struct FaultKind;

struct Fault {
  const FaultKind* kind = nullptr;
  Site site;
  std::array<std::optional<double>, 3> settings;  // in the order of the kind's
  Direction direction = Direction::reply;
  std::optional<Ticks> until;  // the time at which it ends by itself
};

struct FaultKind {
  std::string_view name;
  SiteKind site;
  std::string_view summary;
  void (*apply)(const Fault& fault, FaultEffects& effects);
  std::vector<FaultSetting> settings;
  Direction usual_direction = Direction::reply;
  bool one_way = false;  // it takes no other direction

  bool has_direction() const { return site == SiteKind::endpoint && !one_way; }
};

std::span<const FaultKind> fault_kinds();

// With its usual settings.
Fault make_fault(const FaultKind& kind, const Site& site);

}  // namespace zonetwin::sim
