// The alarms that follow from a zone's sensor and its value alone.
#pragma once

#include <cstdlib>

#include "controller_core/rail/measurement.hpp"
#include "controller_core/supervision/alarms.hpp"

namespace zonetwin::core {

struct LimitConfig {
  Alarms watched = 0;
  Alarms external = 0;  // found whatever the sensor says
  Tenths lo = never_below;
  Tenths hi = never_above;
  Tenths hihi = never_above;
  Tenths deviation = never_above;
  bool suppress_deviation = false;  // until a new setpoint is reached
  bool deviation_from_internal = false;
};

class LimitChecks {
 public:
  void configure(int zone, const LimitConfig& config) {
    watched_[zone] = config.watched;
    watched_until_reached_[zone] =
        config.watched & ~(config.suppress_deviation ? alarm::deviation : 0);
    external_[zone] = config.external;
    lo_[zone] = config.lo;
    hi_[zone] = config.hi;
    hihi_[zone] = config.hihi;
    deviation_[zone] = config.deviation;
    from_internal_[zone] = config.deviation_from_internal;
  }
  void reset(int zone) {
    standing_[zone] = 0;
    note_new_setpoint(zone);
  }
  void note_new_setpoint(int zone) { unreached_[zone] = outside_since_change_[zone] = 1; }

  Tenths deviation(int zone) const { return deviation_[zone]; }
  // The zone has not been in its deviation band since its setpoint changed.
  bool setpoint_is_new(int zone) const { return outside_since_change_[zone] != 0; }

  Alarms step(int zone, const Measurements& measured, Tenths target, Tenths internal_setpoint) {
    const Tenths actual = measured.actual(zone);
    const Tenths band = deviation_[zone];
    const bool ok = measured.ok(zone);
    const Tenths off = std::abs(actual - target);
    unreached_[zone] &= !ok | (off > reached);
    outside_since_change_[zone] &= !ok | (off > band);

    const Tenths above = actual - pick(from_internal_[zone] != 0, internal_setpoint, target);
    const Alarms of_value =
        pick(actual < lo_[zone], alarm::lo, 0) | pick(actual > hi_[zone], alarm::hi, 0) |
        pick(actual > hihi_[zone], alarm::hihi, 0) | pick(above < -band, alarm::dev_low, 0) |
        pick(above > band, alarm::dev_high, 0);
    const Alarms of_sensor = pick(measured.broken(zone), alarm::sensor_break, alarm::sensor_short);
    const Alarms watched =
        pick(unreached_[zone] != 0, watched_until_reached_[zone], watched_[zone]);
    // A value that has left the range tells nothing new, so its last alarms stand.
    standing_[zone] = pick(ok, of_value, pick(measured.overflows(zone), standing_[zone], 0));
    return ((standing_[zone] | pick(ok, 0U, of_sensor)) & watched) | external_[zone];
  }

 private:
  static constexpr Tenths reached = 20;

  PerZone<Alarms> watched_{}, watched_until_reached_{}, external_{}, standing_{};
  PerZone<Tenths> lo_{}, hi_{}, hihi_{}, deviation_{};
  PerZone<Flag> from_internal_{}, unreached_{}, outside_since_change_{};
};

}  // namespace zonetwin::core
