// The checks of one zone's outcome. Each takes an observation a second. A violation's path is below
// the zone's, or else below the load's if it begins with "/".
#pragma once

#include "sim/scenario/invariants/invariants.hpp"
#include "sim/scenario/outcomes/observation.hpp"

namespace zonetwin::sim {

using Verdict = std::optional<Violation>;

// A zone does not go on heating a load that is far above its setpoints.
class RunawayCheck {
 public:
  Verdict step(const ZoneSetup& zone, const Observation& seen);

 private:
  double ceiling_c_ = 0;
  double setpoint_c_ = 0;
  bool was_tuning_ = false;
  int hot_s_ = 0;
  double excess_k_ = 0;
};

// A zone in control does not let its load fall while its heater could hold it.
class SagCheck {
 public:
  Verdict step(const ZoneSetup& zone, const Observation& seen);

 private:
  std::optional<double> floor_c_;
  double allowed_k_ = 0;  // the most that this fall has been allowed
};

// The delivered power is within the limit, and is the reported output.
class PowerCheck {
 public:
  Verdict step(const ZoneSetup& zone, const Observation& seen);

 private:
  int seconds_ = 0;
  double delivered_ = 0;  // percent times seconds, like the next
  double reported_ = 0;
  int lowest_pct_ = 100;
  int highest_pct_ = 0;
};

// After a sensor break, a held output is what the zone had, and a follower's what its guide has.
class SubstituteCheck {
 public:
  Verdict step(const ZoneSetup& zone, const Observation& seen);

 private:
  Verdict compare(const ZoneSetup& zone, const Observation& seen);

  int steady_s_ = 0;
  double mean_pct_ = 0;
  double had_pct_ = 0;  // what was delivered, smoothed
  std::optional<double> held_pct_;
  bool controlled_ = false;
  std::optional<int> broken_s_;  // since the break
  int seconds_ = 0;
  double delivered_ = 0;
  double wanted_ = 0;
};

// A healthy zone reads its load, and raises no sensor, current or SSR alarm.
class FalseAlarmCheck {
 public:
  Verdict step(const ZoneSetup& zone, const Observation& seen);

 private:
  core::Alarms alarms_ = 0;
  bool has_heated_ = true;  // since its last fault
  int weak_s_ = 0;          // left of the time in which a failed plausibility check is fair
  int overflow_s_ = 0;
  int uncontrolled_s_ = 0;
  int misread_s_ = 0;
};

// A fault that the zone is set up to find is reported in time, and while it lasts.
class MissedAlarmCheck {
 public:
  Verdict step(const ZoneSetup& zone, const Observation& seen);

 private:
  Verdict check_ssr(const ZoneSetup& zone, const Observation& seen);
  Verdict check_diagnosis(const ZoneSetup& zone, const Observation& seen);

  bool had_hi_ = false;
  bool ambiguous_ = false;
  int shorted_s_ = 0;
  int stalled_s_ = 0;
  double stalled_at_c_ = 0;
};

}  // namespace zonetwin::sim
