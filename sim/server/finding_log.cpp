#include "sim/server/finding_log.hpp"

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
  return !past_.empty();
}

}  // namespace zonetwin::sim
