#include "sim/server/finding_log.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

namespace zonetwin::sim {
namespace {

std::string_view kind_name(const Finding& finding) {
  return bus::finding_names[static_cast<int>(finding.kind)];
}

}  // namespace

void FindingLog::on_tick(const Twin& twin) {
  if (twin.now() % ticks_per_second == 0) look(twin);
}

void FindingLog::on_exchange(const Twin& twin, int /*endpoint*/, bus::ByteView /*request*/,
                             const bus::Delivery& /*reply*/) {
  look(twin);
}

void FindingLog::on_state_restored(const Twin& /*twin*/, bool from_start) {
  if (from_start) add_present_to_past();
}

void FindingLog::look(const Twin& twin) {
  present_ = twin.findings().list();
  for (const Finding& finding : present_) {
    const auto kind = static_cast<std::size_t>(finding.kind);
    if (logged_[kind]) continue;
    logged_[kind] = true;
    spdlog::warn("finding {} on {}: {}", kind_name(finding),
                 twin.rail().endpoints[finding.endpoint].name, finding.message);
  }
}

void FindingLog::add_present_to_past() {
  for (const Finding& finding : std::exchange(present_, {})) {
    const auto [sum, is_new] = past_.emplace(std::pair(finding.kind, finding.endpoint), finding);
    if (!is_new) sum->second.count += finding.count;
  }
}

bool FindingLog::sum_up(const Twin& twin) {
  look(twin);
  add_present_to_past();
  for (const auto& [key, finding] : past_) {
    spdlog::warn("summary: {} x {} on {}: {}", finding.count, kind_name(finding),
                 twin.rail().endpoints[finding.endpoint].name, finding.message);
  }
  for (std::size_t i = 0; i < twin.devices().size(); ++i) {
    const core::Controller& device = twin.devices()[i];
    if (device.eeprom_writes() == 0) continue;
    const std::optional<double> per_day = eeprom_writes_per_day(twin, device);
    spdlog::info(
        "the EEPROM of {} had {} writes{}", twin.rail().devices[i].name, device.eeprom_writes(),
        per_day ? fmt::format(", which is {:.0f} per day of simulated time", *per_day) : "");
  }
  return !past_.empty();
}

}  // namespace zonetwin::sim
