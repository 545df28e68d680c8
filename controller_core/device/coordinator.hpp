// Runs those of a device's functions that look at several zones, before the zones' own tick.
#pragma once

#include "controller_core/device/current_sequence.hpp"
#include "controller_core/device/heat_up_plan.hpp"
#include "controller_core/device/power_groups.hpp"

namespace zonetwin::core {

class Coordinator {
 public:
  void restart();
  void set_heat_up_mode(HeatUpMode mode, Zones& zones);
  // After any zone's configuration has changed: finds which functions are in use.
  void survey(Zones& zones);
  void step(Zones& zones, const Inputs& inputs, const Traits& traits);

  bool plans_heat_ups() const { return heat_up_mode_ == HeatUpMode::economy; }
  bool reads_supply_transformer() const { return reads_supply_transformer_; }

 private:
  HeatUpMode heat_up_mode_ = HeatUpMode::direct;
  bool has_power_groups_ = false;
  bool has_current_groups_ = false;
  bool has_followers_ = false;
  bool reads_supply_transformer_ = false;
  HeatUpPlan heat_up_plan_;
  PowerGroups power_groups_;
  CurrentSequence current_sequence_;
};

}  // namespace zonetwin::core
