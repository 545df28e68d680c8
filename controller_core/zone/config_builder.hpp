// The parts of configure_zone. Each may read what those before it in `build` have worked out.
#pragma once

#include "controller_core/zone/configure_zone.hpp"

namespace zonetwin::core {

class ConfigBuilder {
 public:
  ConfigBuilder(const Surroundings& around, int zone)
      : around_(around), traits_(around.parameters.profile().traits), zone_(zone) {}

  ZoneConfig build();

 private:
  using S = Setting;

  double value(S setting) const { return around_.parameters.value(zone_, setting); }
  int whole(S setting) const { return around_.parameters.whole(zone_, setting); }
  // Tenths of a second are ticks, so this also gives times.
  int tenths(S setting) const { return around_.parameters.tenths(zone_, setting); }
  bool flag(S setting) const { return around_.parameters.flag(zone_, setting); }
  double period_s() const { return 1.0 * traits_.refresh_ticks / ticks_per_second; }

  // configure_signals.cpp
  const ModuleHealth* health(Space space, S address) const;
  int terminal(Space space, S address) const;
  double calibration(Space space, S address) const;
  bool digital_input() const;
  double voltage_ratio() const;
  void input();
  void outputs();
  void current();
  // configure_zone.cpp
  void mode();
  void gains();
  void start_up();
  // configure_alarms.cpp
  void limit_alarms();
  void checks();

  const Surroundings& around_;
  const Traits& traits_;
  int zone_;
  ZoneConfig config_;
  double range_ = 0;
  bool has_setpoint_ = false;
};

}  // namespace zonetwin::core
