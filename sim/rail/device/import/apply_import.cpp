#include "sim/rail/device/import/apply_import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "bus_emulators/answer.hpp"
#include "sim/io/error.hpp"

namespace zonetwin::sim {
namespace {

using core::Parameter;
using core::Setting;
using core::Space;

struct Address {
  Setting setting;
  Space space;
  std::string_view module;    // that is fitted for it
  int ZoneTerminals::*field;  // null if no load hangs on it
};
constexpr std::array<Address, 6> address_kinds{{
    {Setting::input_address, Space::analog, "IT", &ZoneTerminals::input},
    {Setting::heat_address, Space::output, "OD", &ZoneTerminals::heat},
    {Setting::cool_address, Space::output, "OD", &ZoneTerminals::cool},
    {Setting::current_address, Space::current, "IHC", &ZoneTerminals::current},
    {Setting::digital_address, Space::digital, "ID", nullptr},
    {Setting::function_address, Space::output, "OD", nullptr},
}};

// The zones of one row that a warning is about.
struct Affected {
  const ImportedValue* first = nullptr;
  std::vector<int> zones;

  void add(const ImportedValue& value, int zone) {
    if (first == nullptr) first = &value;
    zones.push_back(zone);
  }
};

class TerminalAdoption {
 public:
  TerminalAdoption(const ImportedValues& imported, ModuleLayout& layout,
                   std::vector<std::string>& warnings)
      : imported_(imported), layout_(layout), warnings_(warnings) {}

  void follow(const Address& address, const Parameter* row, bool add_modules) {
    Affected absent;
    Affected unset;
    for (int zone = 0; zone < static_cast<int>(layout_.zones.size()); ++zone) {
      const ImportedValue* value = imported_.find(row, zone);
      if (value == nullptr) continue;
      if (add_modules)
        layout_.modules.add({find_named(core::module_types, address.module), value->raw / 100});
      if (layout_.modules.index(address.space, value->raw) != core::no_terminal) {
        claim(address, zone, value->raw);
      } else {
        (value->raw == 0 ? unset : absent).add(*value, zone);
      }
    }
    if (absent.first != nullptr) {
      warnings_.push_back(fmt::format(
          R"({}: {} of {} names a terminal that no module has, such as {}; mend it or "modules")",
          imported_.place(*absent.first), row->name, zone_list(absent.zones), absent.first->raw));
    }
    if (unset.first != nullptr && address.space == Space::analog) {
      warnings_.push_back(fmt::format("{}: {} is 0 for {}, so no sensor is read there",
                                      imported_.place(*unset.first), row->name,
                                      zone_list(unset.zones)));
    }
  }

  void displace(const Address& address, const Parameter* row) {
    std::vector<int> unwired;
    for (int zone = 0; zone < static_cast<int>(layout_.zones.size()); ++zone) {
      int& terminal = layout_.zones[zone].*address.field;
      if (placed_.contains({address.setting, zone}) ||
          !claimed_.contains({address.space, terminal}))
        continue;
      terminal = 0;
      if (imported_.find(row, zone) == nullptr) unwired.push_back(zone);
    }
    if (unwired.empty() || address.setting == Setting::cool_address) return;
    warnings_.push_back(
        fmt::format("{}: the usual {} terminal of {} is another zone's here, and is not wired",
                    imported_.file, row->name, zone_list(unwired)));
  }

 private:
  void claim(const Address& address, int zone, int terminal) {
    const bool is_first = claimed_.emplace(address.space, terminal).second;
    // Every heater's wire runs through the supply's transformer anyway. An input takes one sensor,
    // which further zones may read.
    const bool shared = address.space == Space::current
                            ? terminal == core::supply_transformer_address
                            : address.space == Space::analog && !is_first;
    if (address.field == nullptr || shared) return;
    layout_.zones[zone].*address.field = terminal;
    placed_.emplace(address.setting, zone);
  }

  const ImportedValues& imported_;
  ModuleLayout& layout_;
  std::vector<std::string>& warnings_;
  std::set<std::pair<Space, int>> claimed_;
  std::set<std::pair<Setting, int>> placed_;  // addresses of zones that follow the file
};

}  // namespace

void adopt_terminals(const ImportedValues& imported, const core::Profile& profile, bool add_modules,
                     ModuleLayout& layout, std::vector<std::string>& warnings) {
  TerminalAdoption adoption(imported, layout, warnings);
  for (const Address& address : address_kinds)
    adoption.follow(address, profile.find(address.setting), add_modules);
  for (const Address& address : address_kinds) {
    if (address.field != nullptr) adoption.displace(address, profile.find(address.setting));
  }
}

void question_scales(const ImportedValues& imported, const core::Profile& model,
                     const core::Profile& profile, int zones, std::vector<std::string>& warnings) {
  const auto keeps_scale = [&](const Parameter* row) {
    return row != nullptr && row->scale.factor == profile.parameters[row->row].scale.factor;
  };
  for (const Setting setting : {Setting::heat_rate_s, Setting::cool_rate_s}) {
    const Parameter* row = model.find(setting);
    if (!keeps_scale(row) || row->factory == 0 || row->scale.factor != 1) continue;
    Affected tenfold;
    bool complete = true;
    for (int zone = 0; zone < zones; ++zone) {
      const ImportedValue* value = imported.find(row, zone);
      complete = complete && value != nullptr;
      if (value != nullptr && value->raw == 10 * row->factory) tenfold.add(*value, zone);
    }
    if (tenfold.first == nullptr) continue;
    warnings.push_back(fmt::format(
        R"({0}: {1} is {2} for {3}, where the manual's default is {4} s. It is read as {2} s; if )"
        R"(the device counts tenths, add "overrides": {{"{1}": {{"scale": 0.1}}}}{5})",
        imported.place(*tenfold.first), row->name, tenfold.first->raw, zone_list(tenfold.zones),
        row->factory,
        complete ? ""
                 : fmt::format(R"(, with "default": {} for the other zones)", tenfold.first->raw)));
  }

  // Few machines are heated to no more than 40 °C.
  constexpr int lukewarm_tenths = 400;
  const Parameter* setpoint = model.find(Setting::setpoint);
  if (!keeps_scale(setpoint) || setpoint->scale.factor != 0.1) return;
  const ImportedValue* highest = nullptr;
  for (int zone = 0; zone < zones; ++zone) {
    const ImportedValue* value = imported.find(setpoint, zone);
    if (value != nullptr && value->raw > (highest != nullptr ? highest->raw : 0)) highest = value;
  }
  if (highest == nullptr || highest->raw > lukewarm_tenths) return;
  warnings.push_back(fmt::format(
      R"({0}: the highest {1} is {2}, which is read as {3} °C; if the device counts whole )"
      R"(degrees, add "overrides": {{"{1}": {{"scale": 1}}}})",
      imported.place(*highest), setpoint->name, highest->raw, highest->raw / 10.0));
}

namespace {

using core::Controller;
using core::Parameter;
using core::Setting;
using core::WriteResult;

// Holds a parameter that rules others at one end of its range, for as long as this lives.
class LoosenedLimit {
 public:
  LoosenedLimit(Controller& controller, int zone, const Parameter& written, Setting ruler,
                int core::Limits::*end)
      : controller_(controller),
        row_(ruler == written.setting ? nullptr : controller.profile().find(ruler)),
        zone_(row_ != nullptr && row_->scope == core::Scope::zone ? zone : 0) {
    if (row_ == nullptr) return;
    before_ = controller.read(zone_, *row_);
    controller.write(zone_, *row_, controller.limits(zone_, *row_).*end);
  }
  LoosenedLimit(const LoosenedLimit&) = delete;
  LoosenedLimit& operator=(const LoosenedLimit&) = delete;
  ~LoosenedLimit() {
    if (row_ != nullptr) controller_.write(zone_, *row_, before_);
  }

 private:
  Controller& controller_;
  const Parameter* row_;
  int zone_;
  int before_ = 0;
};

// A device keeps a setpoint when its limits are narrowed past it.
bool write_past_limits(Controller& controller, int zone, const Parameter& parameter, int raw) {
  const LoosenedLimit ceiling(controller, zone, parameter, Setting::setpoint_max,
                              &core::Limits::max);
  const LoosenedLimit floor(controller, zone, parameter, Setting::setpoint_min, &core::Limits::min);
  return controller.write(zone, parameter, raw) == WriteResult::ok;
}

}  // namespace

void write_imported(const ImportedValues& imported, Controller& controller, int zone,
                    const Parameter& parameter, std::vector<std::string>& warnings) {
  const ImportedValue& value = *imported.find(&parameter, zone);
  if (controller.parameters().raw(zone, parameter) == value.raw) return;
  // In the second program, a write of the setpoint would reach the second setpoint.
  const LoosenedLimit program(controller, zone, parameter, Setting::setpoint_program,
                              &core::Limits::min);
  const WriteResult result = controller.write(zone, parameter, value.raw);
  if (result == WriteResult::ok) return;

  const std::string place = imported.place(value);
  const std::string name = bus::name_of(parameter, zone);
  if (result == WriteResult::read_only) {
    warnings.push_back(
        fmt::format("{}: {} is skipped, being read-only as the device is set up", place, name));
  } else if (!write_past_limits(controller, zone, parameter, value.raw)) {
    throw InputError(
        fmt::format("{}: {}", place, bus::explain(controller, zone, parameter, value.raw, result)));
  } else if (const auto [min, max] = controller.limits(zone, parameter);
             value.raw < min || value.raw > max) {
    warnings.push_back(fmt::format("{}: {} is {}, though a client can write only {} to {} now",
                                   place, name, value.raw, min, max));
  }
}

}  // namespace zonetwin::sim
