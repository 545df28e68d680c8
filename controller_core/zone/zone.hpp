// One control loop: it measures, controls, supervises and pulses its two outputs.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "controller_core/control/comparator.hpp"
#include "controller_core/control/heat_up.hpp"
#include "controller_core/control/pulse.hpp"
#include "controller_core/supervision/limiter.hpp"
#include "controller_core/tuning/tuner.hpp"
#include "controller_core/zone/zone_config.hpp"

namespace zonetwin::core {

// What all zones of a device share in one tick.
struct Moment {
  const Traits& traits;
  int refresh_ticks = 0;  // since control last ran, or 0 if it does not run in this tick
  std::int64_t enabled_ticks = 0;
  double hum_k = 0;
  bool plans_heat_ups = false;
  // The mean output follows the output with a lag of a minute.
  double mean_share = refresh_ticks * (1.0 / (60 * ticks_per_second));
};

// What a zone asks its device to do, because it changes parameters or the contacts.
namespace request {
inline constexpr unsigned alarms_changed = 1U << 0U;
inline constexpr unsigned trip = 1U << 1U;
inline constexpr unsigned go_manual = 1U << 2U;
inline constexpr unsigned tuned = 1U << 3U;
inline constexpr unsigned tuning_failed = 1U << 4U;
inline constexpr unsigned heat_up_measured = 1U << 5U;
}  // namespace request

// What the device tells a zone, from looking at the others.
struct Orders {
  enum class Force : std::uint8_t { none, off, on };

  double cap_pct = 100;
  bool wait = false;          // for its start in an economy heat-up
  bool out_of_turn = false;   // in its power group
  Force force = Force::none;  // for a current measurement
  int guide_pct = 0;
};

class Zone {
 public:
  // Runs one tick of all zones, adds their pulses to `outputs`, and gives the OR of their requests.
  static unsigned step_all(std::span<Zone> zones, const Moment& moment, const Inputs& inputs,
                           Outputs& outputs);
  // Measures and supervises without letting time pass, as a device does when it starts.
  void sample(const Moment& moment, const Inputs& inputs);

  void configure(const ZoneConfig& config);
  // Forgets all but the measurement. A guide zone keeps its lead, as the mode stays manual.
  void restart();

  // A new write of the setpoint, even of the same value, ends a failed plausibility check.
  void clear_diagnosis();
  void acknowledge();
  void set_tuning(bool requested);
  void set_tuning_failed(bool failed) { tuning_failed_ = failed; }
  void set_following(bool following) { following_ = following; }
  void set_mean_pct(double pct) { mean_pct_ = pct; }
  unsigned take_requests() { return std::exchange(requests_, 0); }

  const ZoneConfig& config() const { return config_; }
  const Measurement& measured() const { return measured_; }
  double internal_setpoint() const { return ramp_.value(); }  // in tenths
  double projected() const { return pid_.projected(config_.pid, 0.1 * measured_.actual); }
  int demand_pct() const { return demand_pct_; }
  int output_pct() const { return orders.out_of_turn && demand_pct_ > 0 ? 0 : demand_pct_; }
  double mean_pct() const { return mean_pct_; }
  Slots heat_slots() const { return heat_slots_; }
  Slots cool_slots() const { return cool_slots_; }
  Alarms alarms() const { return alarms_; }
  bool setpoint_is_new() const { return outside_since_change_; }
  bool tuning() const { return tuning_; }
  bool tuning_failed() const { return tuning_failed_; }
  bool following() const { return following_; }
  bool ramping() const {
    return controlling_ && !tuning_ && !soft_start_.running() && ramp_.value() != config_.target;
  }
  bool heating_up() const { return heat_up_.running(); }
  const HeatUp& heat_up() const { return heat_up_; }
  double measured_s_per_k() const { return measured_s_per_k_; }
  const Tuning& tuning_result() const { return tuner_.result(); }

  Orders orders;
  HeaterCurrent current;
  // The device keeps these.
  bool tuning_bit = false;  // as last written in the control byte
  Alarms alarms_seen = 0;
  Alarms contact_alarms_seen = 0;
  bool function_dropped = false;  // by an alarm since the last acknowledgement

 private:
  // zone.cpp
  void refresh(const Moment& moment, const Inputs& inputs);
  int to_output(double pct) const;
  void pulse(Outputs& outputs);
  Slots cool(int pct);
  // zone_control.cpp
  double control(const Moment& moment);
  double regulate(const Moment& moment);
  void begin(const Moment& moment);
  double rest();
  double compare(double pct);
  double tune(const Moment& moment);
  void end_tuning(bool failed);
  // zone_supervision.cpp
  void supervise(const Moment& moment);
  void find_quiet_span();
  Alarms check(const Moment& moment);

  void average(double pct, const Moment& moment) {
    if (averaging_) mean_pct_ += (pct - mean_pct_) * moment.mean_share + 1e-100;
  }
  void leave_short_cuts() {
    cruising_ = false;
    quiet_span_ = 0;
  }

  // Two short cuts of the tick. While `cruising_`, `control` would only run the PID; while the
  // actual value is in the quiet span, `supervise` would change nothing.
  bool cruising_ = false;
  bool averaging_ = false;
  Tenths quiet_from_ = 0;
  unsigned quiet_span_ = 0;

  Measurement measured_;
  Pid pid_;
  Ramp ramp_;
  Pulse heat_pulse_;
  Pulse cool_pulse_;
  double mean_pct_ = 0;
  int demand_pct_ = 0;
  unsigned requests_ = 0;
  Alarms alarms_ = 0;
  Alarms latched_ = 0;
  Slots heat_slots_ = 0;
  Slots cool_slots_ = 0;
  bool released_ = false;     // the switch-on delay is over
  bool controlling_ = false;  // by feedback, in the last period
  bool beginning_ = true;     // something has changed that may start a heat-up
  bool starting_ = true;
  bool outside_since_change_ = true;  // the deviation band
  bool unreached_ = true;             // the setpoint, since it changed
  bool tuning_ = false;
  bool tuning_failed_ = false;
  bool following_ = false;
  ZoneConfig config_;

  HeatUp heat_up_;
  SoftStart soft_start_;
  HeatingCheck heating_check_;
  AlarmDelay alarm_delay_;
  ActuatorCheck actuator_check_;
  Limiter limiter_;
  Comparator heat_comparator_;
  Comparator cool_comparator_;
  std::array<bool, 2> alarm_reached_{};
  double measured_s_per_k_ = 0;
  Tuner tuner_;
};

}  // namespace zonetwin::core
