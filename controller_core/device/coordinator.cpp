#include "controller_core/device/coordinator.hpp"

namespace zonetwin::core {

void Coordinator::restart() {
  heat_up_plan_ = {};
  power_groups_ = {};
  current_sequence_ = {};
}

void Coordinator::set_heat_up_mode(HeatUpMode mode, Zones& zones) {
  if (std::exchange(heat_up_mode_, mode) == mode) return;
  heat_up_plan_ = {};
  for (int zone = 0; zone < zones.count(); ++zone) zones.clear_heat_up_plan(zone);
}

void Coordinator::survey(Zones& zones) {
  has_power_groups_ = has_current_groups_ = has_followers_ = reads_supply_transformer_ = false;
  for (int zone = 0; zone < zones.count(); ++zone) {
    const ZoneConfig& config = zones[zone].config();
    has_power_groups_ |= config.power_group != 0;
    has_current_groups_ |= config.current.shared;
    has_followers_ |= zones[zone].following();
    reads_supply_transformer_ |= config.current.terminal == supply_transformer;
  }
  for (int zone = 0; !has_current_groups_ && zone < zones.count(); ++zone)
    zones.force_heating(zone, Forced::no);
}

void Coordinator::step(Zones& zones, const Inputs& inputs, const Traits& traits) {
  if (heat_up_mode_ == HeatUpMode::synchronous) heat_up_plan_.heat_together(zones);
  if (heat_up_mode_ == HeatUpMode::economy) heat_up_plan_.heat_just_in_time(zones);
  if (has_power_groups_) power_groups_.step(zones, traits);
  if (has_current_groups_) current_sequence_.step(zones, inputs, reads_supply_transformer_);
  for (int zone = 0; has_followers_ && zone < zones.count(); ++zone) {
    const int guide = zones[zone].config().guide_zone - 1;
    const bool exists = guide >= 0 && guide < zones.count() && guide != zone;
    zones.set_guide_pct(zone, exists ? zones[guide].delivered_pct() : 0);
  }
}

}  // namespace zonetwin::core
