// The control loops of one device: each measures, controls, supervises and pulses its two outputs.
// Every zone takes the same path through every tick. Zones count from 0, up to the capacity.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "controller_core/control/heat_up.hpp"
#include "controller_core/control/laws.hpp"
#include "controller_core/control/mean_output.hpp"
#include "controller_core/supervision/limiter.hpp"

namespace zonetwin::core {

// What all zones of a device share in one tick.
struct TickContext {
  const Traits& traits;
  int refresh_ticks = 0;  // since control last ran, or 0 if it does not run in this tick
  int enabled_ticks = 0;  // since the outputs were enabled; it stops short of the highest int
  double hum_k = 0;
  bool plans_heat_ups = false;
};

inline constexpr Tenths not_held = never_above;

// The output that a zone in manual mode has in place of control, after its sensor broke.
enum class Substitute : std::uint8_t { none, mean, guide };

// What a zone asks its device to do, because it changes parameters or the contacts.
using Requests = unsigned;
namespace request {
inline constexpr Requests alarms_changed = 1U << 0U;
inline constexpr Requests trip = 1U << 1U;
inline constexpr Requests go_manual = 1U << 2U;
inline constexpr Requests tuned = 1U << 3U;
inline constexpr Requests tuning_failed = 1U << 4U;
inline constexpr Requests heat_up_measured = 1U << 5U;
}  // namespace request

class Zone;

class Zones {
 public:
  // `capacity` is from 1 to `max_zones`. None is in use until `set_count`.
  explicit Zones(int capacity);

  int count() const { return count_; }
  // Those that come or go forget everything.
  void set_count(int count);
  Zone operator[](int zone) const;

  // One tick. It adds the zones' pulses to `outputs`, and gives the OR of their requests.
  Requests step(const TickContext& tick, const Inputs& inputs, Outputs& outputs);
  // Measures and supervises without letting time pass, as a device does when it starts.
  void sample(const Traits& traits, const Inputs& inputs);
  Requests take_requests(int zone) { return std::exchange(requests_[zone], 0); }

  // Of a zone that is in use.
  void configure(int zone, const ZoneConfig& config);
  // Forgets all but the measurement and the heat that is on its way, of which `off_ticks` without
  // power have left less. A substitute output stays, as the mode stays manual.
  void restart(int zone, bool keeps_diagnosis = false, int off_ticks = 0);
  // A new write of the setpoint, even of the same value, ends a failed plausibility check.
  void clear_diagnosis(int zone);
  void acknowledge(int zone);
  void set_tuning(int zone, bool requested);
  // Not while it tunes.
  void set_tuning_failed(int zone, bool failed);
  void set_substitute(int zone, Substitute substitute);
  void set_mean_pct(int zone, double pct) { means_.set_pct(zone, pct); }

  // What the device supplies, from looking at the other zones.
  void set_cap_pct(int zone, double pct) { cap_pct_[zone] = pct; }
  void set_waiting(int zone, bool waits) { waiting_[zone] = waits; }
  // It then regulates to this temperature, and does not cool.
  void set_held(int zone, Tenths held) { held_[zone] = held; }
  void clear_heat_up_plan(int zone);
  void set_out_of_turn(int zone, bool waits) { stages_.set_out_of_turn(zone, waits); }
  void set_turn_share(int zone, double share) { stages_.set_turn_share(zone, share); }
  void force_heating(int zone, Forced forced) { stages_.force(zone, forced); }
  void set_guide_pct(int zone, double pct) { details_[zone].laws.follower.hear(pct); }
  HeaterCurrents& currents() { return currents_; }

 private:
  friend class Zone;

  enum class TuningState : std::int32_t { idle, requested, failed };

  // What the loops over all zones do not read.
  struct Details {
    ZoneConfig config;
    LawStates laws;
    Limiter limiter;
    ActuatorCheck actuator_check;
    std::array<bool, 2> alarm_reached{};
    double measured_s_per_k = 0;
    Substitute substitute = Substitute::none;
    bool was_falling = false;     // at the last change of mode into or out of control
    bool has_controlled = false;  // since the device started
  };

  // The stages of a tick, in their order.
  void read_currents(const Inputs& inputs);
  void choose_laws(const TickContext& tick);
  void control(const TickContext& tick);
  void supervise(const TickContext& tick);

  // Their parts for one zone.
  Law law_for(int zone) const;
  void begin_control(int zone, const TickContext& tick);
  double step_law(int zone, const TickContext& tick, double setpoint, double pid_pct,
                  double cap_pct);
  double run_comparator(int zone, const TickContext& tick, double error, double pid_pct,
                        double cap_pct);
  void forget_cycles(int zone);
  void forget_unseen_leak(int zone);
  double made_up(int zone, double pct) const;
  void rest_ramp(int zone);
  void stay_in_open_loop(int zone);
  double answer_sensor_failure(int zone);
  double run_trial(int zone, const TickContext& tick);
  void end_tuning(int zone, bool failed);
  Alarms run_rare_checks(int zone, const TickContext& tick);
  void update_wanted_law(int zone);
  void reset(int zone);

  int count_ = 0;
  HeaterCurrents currents_;
  Measurements measured_;
  PerZone<Law> wanted_law_{}, law_{};  // as the parameters ask, and as it was in the last period
  PerZone<int> release_ticks_{};       // the switch-on delay
  PerZone<Flag> released_{}, setpoint_raised_{}, waiting_{};
  PerZone<TuningState> tuning_{};
  PerZone<Tenths> target_{}, held_{};
  PerZone<int> driven_{};  // grows by 4 in each tick of a high output, and else falls by 1
  PerZone<double> cap_pct_{};
  SoftStarts soft_starts_;
  HeatUps heat_ups_;
  Ramps ramps_;
  Pids pids_;
  MeanOutputs means_;
  OutputStages stages_;
  LimitChecks limits_;
  HeatingChecks heating_checks_;
  PerZone<Mode> mode_{};
  PerZone<Flag> has_rare_checks_{};
  PerZone<Alarms> alarms_{}, latched_{};
  PerZone<Requests> requests_{};
  AlarmTimers alarm_timers_;
  std::vector<Details> details_;
};

// A view of one zone. It is valid as long as its `Zones` stays where it is.
class Zone {
 public:
  Zone(const Zones& zones, int index) : all_(&zones), index_(index) {}

  const ZoneConfig& config() const { return details().config; }
  Mode mode() const { return all_->mode_[index_]; }
  Tenths target() const { return all_->target_[index_]; }
  Law law() const { return all_->law_[index_]; }
  Measurement measured() const { return all_->measured_[index_]; }
  Tenths actual() const { return all_->measured_.actual(index_); }
  bool sensor_broken() const { return all_->measured_.broken(index_); }
  bool in_fahrenheit() const { return all_->measured_.in_fahrenheit(index_); }
  int input_terminal() const { return all_->measured_.terminal(index_); }
  double internal_setpoint() const { return all_->ramps_.value(index_); }  // in tenths
  double projected() const { return all_->pids_.projected(index_, 0.1 * actual()); }
  int demand_pct() const { return all_->stages_.demand_pct(index_); }
  int output_pct() const { return all_->stages_.output_pct(index_); }
  // The demand, as far as it reaches the heater over a round of turns.
  double delivered_pct() const { return all_->stages_.delivered(index_, demand_pct()); }
  double mean_pct() const { return all_->means_.pct(index_); }
  Slots heat_slots() const { return all_->stages_.heat_slots(index_); }
  Slots cool_slots() const { return all_->stages_.cool_slots(index_); }
  Forced forced() const { return all_->stages_.forced(index_); }
  HeaterCurrent current() const { return all_->currents_[index_]; }
  Alarms alarms() const { return all_->alarms_[index_]; }
  bool setpoint_is_new() const { return all_->limits_.setpoint_is_new(index_); }
  bool tuning() const { return all_->tuning_[index_] == Zones::TuningState::requested; }
  bool tuning_failed() const { return all_->tuning_[index_] == Zones::TuningState::failed; }
  const Tuning& tuning_result() const { return details().laws.tuner.result(); }
  bool following() const { return details().substitute == Substitute::guide; }
  bool ramping() const {
    return closes_loop(law()) && !tuning() && !all_->soft_starts_.running(index_) &&
           internal_setpoint() != target();
  }
  bool heating_up() const { return all_->heat_ups_.running(index_); }
  bool is_in_switch_on_delay() const { return config().enabled && all_->released_[index_] == 0; }
  // It will heat up as soon as that is over.
  bool awaits_heat_up() const {
    return is_in_switch_on_delay() && config().duty == Duty::feedback &&
           all_->measured_.ok(index_) && !all_->heating_checks_.failed(index_) && !tuning() &&
           HeatUps::is_needed(target(), actual());
  }
  int heat_up_ticks() const { return all_->heat_ups_.elapsed_ticks(index_); }
  Tenths heat_up_from() const { return all_->heat_ups_.from(index_); }
  double measured_s_per_k() const { return details().measured_s_per_k; }

 private:
  const Zones::Details& details() const { return all_->details_[index_]; }

  const Zones* all_;
  int index_;
};

inline Zone Zones::operator[](int zone) const { return {*this, zone}; }

}  // namespace zonetwin::core
