// What sets a zone's output. One law is in charge at a time, and `Zones::law_for` picks it anew in
// each period. A law keeps its state while another is in charge.
//
// PID is what nearly every zone runs, so it works on arrays (pid.hpp). The others are here.
#pragma once

#include <algorithm>
#include <cstdint>

#include "controller_core/control/cycle_mean.hpp"
#include "controller_core/tuning/tuner.hpp"
#include "controller_core/zone/zone_config.hpp"

namespace zonetwin::core {

enum class Law : std::int32_t {
  off,
  manual,
  follower,  // puts out what another zone does
  limiter,
  sensor_failed,
  // From here on the loop is closed.
  waiting,  // for its start in a planned heat-up, at the temperature that it has
  trial,    // of self-tuning
  // From here on the zone regulates to its internal setpoint.
  comparator,
  pid
};

constexpr bool closes_loop(Law law) { return law >= Law::waiting; }
constexpr bool regulates(Law law) { return law >= Law::comparator; }

class Follower {
 public:
  void hear(double guide_pct) { guide_pct_ = guide_pct; }
  // The guide's heating is compensated already.
  double step(const ZoneConfig& config) const {
    return guide_pct_ > 0 ? guide_pct_ * config.output.voltage_share : guide_pct_;
  }

 private:
  double guide_pct_ = 0;
};

// On/off control of a side whose band is 0, with a hysteresis that is centred on the setpoint.
class Comparator {
 public:
  // `error` is in tenths, and `pid_pct` is what a side with a band asks for.
  double step(const ZoneConfig& config, double error, double pid_pct) {
    if (config.pid.heat.band_k == 0 && compare(heating_, error, config.heat_hysteresis))
      return config.output.max_pct;
    const bool cools =
        config.pid.cool.band_k == 0 &&
        compare(cooling_, -error - 10 * config.pid.dead_band_k, config.cool_hysteresis);
    return cools && pid_pct <= 0 ? config.output.min_pct : pid_pct;
  }

  bool is_on() const { return heating_ || cooling_; }

 private:
  // `need` is positive where this output is needed.
  static bool compare(bool& on, double need, double hysteresis) {
    if (2 * need >= hysteresis) on = true;
    if (2 * need <= -hysteresis) on = false;
    return on;
  }

  bool heating_ = false;
  bool cooling_ = false;
};

// The laws that have a state, of one zone.
struct LawStates {
  Follower follower;
  Comparator comparator;
  CycleMean cycle_mean;
  Tuner tuner;
};

}  // namespace zonetwin::core
