#include "sim/rail/device/models.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "sim/io/error.hpp"

namespace zonetwin::sim {

using core::Parameter;
using core::Profile;
using core::Scope;

const Profile& find_model(std::string_view name) {
  const std::span<const Profile> all = core::profiles();
  const Profile* profile = find_named(all, name);
  if (profile == nullptr) throw InputError(unknown("model", name, names_of(all)));
  return *profile;
}

void check_zone_count(const Profile& profile, int zones) {
  const std::vector<int>& counts = profile.zone_counts;
  if (std::ranges::find(counts, zones) != counts.end()) return;
  const std::string valid = counts.front() == 1 ? fmt::format("1 to {}", counts.back())
                                                : fmt::format("{}", fmt::join(counts, ", "));
  throw InputError(fmt::format("the {} has {} zones, not {}", profile.title, valid, zones));
}

const Parameter* match_parameter(const Profile& profile, Scope scope, std::string_view name) {
  if (const Parameter* parameter = profile.find(scope, name)) return parameter;
  const bool by_code = profile.traits.numbers_are_codes;
  const std::string_view prefix = by_code ? "0x" : "P";
  if (!name.starts_with(prefix) || (scope == Scope::device && !by_code)) return nullptr;
  int number = -1;
  const char* end = name.data() + name.size();
  const bool whole =
      std::from_chars(name.data() + prefix.size(), end, number, by_code ? 16 : 10).ptr == end;
  return whole && number >= 0 ? profile.find(scope, number) : nullptr;
}

const Parameter& find_parameter(const Profile& profile, Scope scope, std::string_view name) {
  if (const Parameter* parameter = match_parameter(profile, scope, name)) return *parameter;
  const bool zonal = scope == Scope::zone;
  if (match_parameter(profile, zonal ? Scope::device : Scope::zone, name) != nullptr) {
    throw InputError(fmt::format(
        "{} is a parameter of {}", in_quotes(name),
        zonal ? "the whole device, not of a zone" : "each zone, not of the whole device"));
  }
  Names names;
  for (const Parameter& parameter : profile.parameters) {
    if (parameter.scope == scope) names.push_back(parameter.name);
  }
  throw InputError(unknown(fmt::format("{} parameter", profile.name), name, names));
}

int write_rank(const Parameter& parameter) {
  using core::Setting;
  switch (parameter.setting) {
    case Setting::zone_count:
    case Setting::sensor_type:
    case Setting::setpoint_program: return 1;
    case Setting::setpoint_max: return 2;
    case Setting::setpoint_min:
    case Setting::mode: return 3;
    case Setting::tuning:
    case Setting::status:
    case Setting::control_byte: return 5;
    default: return core::is_command(parameter.setting) ? 5 : 4;
  }
}

bool has_number(const Profile& profile, const Parameter& parameter) {
  return parameter.number != core::no_number &&
         (profile.traits.numbers_are_codes ||
          (parameter.scope == Scope::zone && parameter.number < 100));
}

std::string unit_of(const Parameter& parameter) {
  constexpr std::array<std::string_view, 11> units{"",  "°C", "K",  "%",   "s",    "min",
                                                   "A", "V",  "Hz", "s/K", "K/min"};
  const std::string_view unit = units[static_cast<int>(parameter.scale.unit)];
  const double factor = std::abs(parameter.scale.factor);
  return factor == 1 ? std::string(unit) : fmt::format("{} {}", factor, unit);
}

}  // namespace zonetwin::sim
