#include "sim/rail/device/profile_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "controller_core/model/readings.hpp"
#include "sim/rail/device/models.hpp"

namespace zonetwin::sim {
namespace {

using core::Parameter;
using core::Profile;
using core::Scope;

// The board that the rail's own sensor types call for, or else the first with this many zones.
const core::Board& implied_board(const Node& device, const Profile& profile, int zones) {
  const Parameter* type = profile.find(core::Setting::sensor_type);
  std::uint32_t wanted = 0;
  if (const auto ranges = device.find("zone_parameters")) {
    for (const auto& range : ranges->members()) {
      for (const auto& [name, value] : range.second.members()) {
        if (match_parameter(profile, Scope::zone, name) == type)
          wanted = 1U << value.integer(0, 31);
      }
    }
  }
  const core::Board* found = nullptr;
  for (const core::Board& board : profile.boards) {
    const bool fits = zones >= board.least_zones && zones <= board.most_zones;
    if (fits && (found == nullptr || (board.sensor_types & wanted) != 0)) found = &board;
  }
  return *found;
}

void fit_board(const Node& device, Profile& profile, int zones) {
  const auto named = device.find("board");
  if (profile.boards.empty()) {
    if (named) named->fail(fmt::format("the {} has no choice of boards", profile.title));
    return;
  }
  const core::Board& board =
      named ? named->choice("board", profile.boards) : implied_board(device, profile, zones);
  if (zones < board.least_zones)
    named->fail(fmt::format("this board has at least {} zones", board.least_zones));
  Parameter& type = profile.edit(*profile.find(core::Setting::sensor_type));
  type.choices = board.sensor_types;
  type.factory = board.factory_type;
}

// A quantity may grow to ten times the manual's range, but a code or a count may only narrow: the
// core gives no meaning to further values.
core::Limits widest_limits(const Parameter& manual, double factor) {
  if (manual.scale.unit == core::Unit::none) return manual.limits;
  const double reach =
      10 * std::max(-manual.limits.min, manual.limits.max) * std::abs(manual.scale.factor / factor);
  const int top = static_cast<int>(std::min(std::round(reach), 32767.0));
  return {manual.limits.min < 0 || manual.scale.is_temperature() ? -top : 0, top};
}

void override_row(const Node& entry, Parameter& row) {
  entry.allow({"scale", "min", "max", "default"});
  const Parameter manual = row;
  if (const auto scale = entry.find("scale")) {
    if (row.scale.unit == core::Unit::none)
      scale->fail(fmt::format("{} has no unit, so it has no scale", row.name));
    const double usual = std::abs(row.scale.factor);
    row.scale.factor = std::copysign(scale->number(usual / 100, usual * 100), row.scale.factor);
  }
  const core::Limits widest = widest_limits(manual, row.scale.factor);
  row.limits = {std::max(row.limits.min, widest.min), std::min(row.limits.max, widest.max)};
  if (const auto min = entry.find("min")) row.limits.min = min->integer(widest.min, widest.max);
  if (const auto max = entry.find("max")) row.limits.max = max->integer(row.limits.min, widest.max);
  if (const auto factory = entry.find("default"))
    row.factory = factory->integer(row.limits.min, row.limits.max);
  const bool by_zone = row.setting == core::Setting::switch_on_order && row.factory == 0;
  const bool in_limits = row.factory >= row.limits.min && row.factory <= row.limits.max &&
                         (row.choices == 0 || (row.choices >> row.factory & 1U) != 0);
  if (core::is_stored(row.setting) && !in_limits && !by_zone) {
    entry.fail(
        fmt::format("the default of {} is not a valid value now; give a \"default\" from {} to {}",
                    row.factory, row.limits.min, row.limits.max));
  }
}

// A bare name is the device's parameter where there are two; "zone/SBY" is the zone's.
const Parameter& overridden(const Profile& profile, std::string_view name) {
  constexpr std::string_view zonal = "zone/";
  if (name.starts_with(zonal))
    return find_parameter(profile, Scope::zone, name.substr(zonal.size()));
  const Parameter* parameter = match_parameter(profile, Scope::device, name);
  return parameter != nullptr ? *parameter : find_parameter(profile, Scope::zone, name);
}

void set_identity(const Node& firmware, Profile& profile) {
  Names names;
  for (const Parameter& row : profile.parameters) {
    if (row.scope == Scope::device && row.setting == core::Setting::constant)
      names.push_back(row.name);
  }
  // These are no parameters; the fieldbuses' readers take them.
  if (profile.profinet_device_id != 0) names.insert(names.end(), {"vendor_id", "device_id"});
  if (profile.profibus_ident != 0) names.emplace_back("ident");
  firmware.allow(names);
  for (const auto& [name, value] : firmware.members()) {
    const Parameter* constant = profile.find(Scope::device, name);
    if (constant == nullptr) continue;
    Parameter& row = profile.edit(*constant);
    row.factory = value.integer(row.limits.min, row.limits.max);
  }
}

void set_readings(const Node& chosen, Profile& profile) {
  const std::vector<core::Reading> readings = core::readings_of(profile);
  for (const auto& [name, value] : chosen.members()) {
    const core::Reading* reading = find_named(readings, name);
    if (reading == nullptr)
      value.fail(
          unknown(fmt::format("reading of the {}", profile.title), name, names_of(readings)));
    profile.traits.*reading->trait = value.boolean();
  }
}

}  // namespace

std::shared_ptr<const Profile> read_profile(const Node& device, const Profile& model, int zones) {
  auto profile = std::make_shared<Profile>(model);
  fit_board(device, *profile, zones);
  if (const auto overrides = device.find("overrides")) {
    for (const auto& member : overrides->members()) {
      const Parameter* row =
          member.second.blame([&] { return &overridden(*profile, member.first); });
      override_row(member.second, profile->edit(*row));
    }
  }
  if (const auto firmware = device.find("firmware")) set_identity(*firmware, *profile);
  if (const auto readings = device.find("readings")) set_readings(*readings, *profile);
  return profile;
}

}  // namespace zonetwin::sim
