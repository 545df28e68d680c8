// What control must achieve, as opposed to the invariants' rules for outputs and contacts. It
// judges the zones that alone heat and measure one load, by the plant's physics.
#pragma once

#include "sim/scenario/outcomes/checks.hpp"

namespace zonetwin::sim {

class OutcomeCheck : public Observer {
 public:
  void on_tick(const Twin& twin) override;
  void on_action(const Twin& twin, const Step& step) override;
  void on_state_restored(const Twin& twin, bool from_start) override;

  // The first one.
  const std::optional<Violation>& violation() const { return violation_; }

 private:
  struct WatchedZone {
    std::optional<ZoneSetup> setup;
    Ticks written = 0;
    int reported = 0;  // the sum over this second's ticks
    int lowest_pct = 100;
    int highest_pct = 0;
    core::Tenths highest_setpoint = 0;
    RunawayCheck runaway;
    SagCheck sag;
    PowerCheck power;
    SubstituteCheck substitute;
    FalseAlarmCheck false_alarm;
    MissedAlarmCheck missed_alarm;
  };
  // The ticks are those of the last time.
  struct WatchedDevice {
    std::vector<WatchedZone> zones;
    std::optional<std::uint64_t> revision;
    int power_ons = 0;
    Ticks started = 0;
    Ticks changed = 0;
    Ticks disabled = 0;
    Ticks faulty = long_ago;
  };
  struct WatchedLoad {
    int slots = 0;  // in which it was heated in this second
    Ticks sensor_faulty = long_ago;
    Ticks heater_faulty = long_ago;
    Ticks fault_changed = long_ago;
    double to_neighbours_w = 0;
    bool is_reported = false;  // by a current alarm
  };
  static constexpr Ticks long_ago = -1'000'000'000;

  void start(const Twin& twin);
  void note_faults(const Twin& twin);
  void note_outputs(const Twin& twin, int device);
  void judge(const Twin& twin);
  void judge(const Twin& twin, int device, int zone, const ZoneSetup& setup);
  Observation observe(const Twin& twin, int device, int zone, const ZoneSetup& setup) const;
  void observe_faults(const Twin& twin, int device, const ZoneSetup& setup,
                      Observation& seen) const;

  std::vector<WatchedDevice> devices_;
  std::vector<WatchedLoad> loads_;
  int ticks_ = 0;  // of this second
  std::optional<Violation> violation_;
};

}  // namespace zonetwin::sim
