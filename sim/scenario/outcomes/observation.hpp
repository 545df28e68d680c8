// What the checks of outcomes know of a zone: its parameters and its load, and what a test rig at
// the machine saw in the last second. They know nothing of how the core works.
#pragma once

#include <optional>

#include "sim/rail/load_figures.hpp"
#include "sim/twin/twin.hpp"

namespace zonetwin::sim {

// Of a zone that alone heats and measures one load, and reads it in °C without an offset.
struct ZoneSetup {
  int load = 0;
  LoadFigures figures;
  double noise_k = 0;
  double range_top_c = 0;  // a higher temperature is a sensor alarm
  double refresh_s = 0;

  double band_k = 0;  // or the hysteresis of a comparator
  double cool_band_k = 0;
  double swing_k = 0;  // how far a comparator overshoots
  double rate_s = 0;
  bool cools = false;
  int max_pct = 0;
  int soft_start_pct = 100;
  double cycle_s = 0;
  double release_s = 0;  // after the outputs are enabled
  int turns = 1;         // the zones in its power group
  bool heat_up_is_planned = false;

  double alarm_delay_s = 0;
  std::optional<double> hi_c;
  std::optional<double> diagnosis_s;
  bool holds_mean = false;  // after a sensor break
  std::optional<int> guide_load;

  core::Alarms current_alarms = 0;  // those that a healthy heater must not raise
  core::Alarms ssr_alarm = 0;       // what a shorted SSR must raise
  std::vector<int> sharers;         // the loads on its transformer, if there are several
  bool is_interrupted = false;      // by a measuring sequence

  // The measuring sequence has been round its transformer once.
  double round_s() const { return sharers.empty() ? 0 : 4.0 * (1 + std::ssize(sharers)); }
  // From a change of demand to its full effect on the reading.
  double response_s() const {
    return figures.lag_s + refresh_s + cycle_s * turns + (turns > 1 ? 5.0 * turns : 0);
  }
};

std::optional<ZoneSetup> read_setup(const Twin& twin, int device, int zone);

struct Observation {
  double temperature_c = 0;
  double tip_c = 0;      // of the sensor
  double outflow_w = 0;  // to the surroundings and the neighbours
  double cooling_w = 0;  // what the cooler would take
  double full_w = 0;
  double delivered_pct = 0;
  double guide_pct = 0;  // what the guide's load got

  std::optional<double> reading_c;  // none while the sensor reads as broken
  double setpoint_c = 0;
  double highest_setpoint_c = 0;  // in this second
  double internal_setpoint_c = 0;
  double reported_pct = 0;  // the mean, the lowest and the highest output
  int lowest_pct = 0;
  int highest_pct = 0;
  core::Alarms alarms = 0;
  core::Mode mode = core::Mode::off;
  bool tuning = false;
  bool is_released = false;  // its outputs are enabled
  bool controls = false;     // it is released, and has a setpoint and a sensor

  // Seconds since each of these; 0 while it lasts.
  int since_change_s = 0;  // of a parameter of the device, or any step
  int since_start_s = 0;
  int since_own_write_s = 0;     // to a parameter of this zone
  int since_sensor_fault_s = 0;  // these two include faults of the device and the mains
  int since_heater_fault_s = 0;
  int since_guide_fault_s = 0;
  int since_sharer_fault_s = 0;  // of another load on its transformer
  int since_sharer_change_s = 0;
  bool has_hidden_sharer_fault = false;  // one that no current alarm shows
                                         // The only fault at its load, its device and the mains.
  std::string_view only_fault;

  int since_fault_s() const { return std::min(since_sensor_fault_s, since_heater_fault_s); }
};

}  // namespace zonetwin::sim
