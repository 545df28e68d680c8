// What the fit solves for, and the plant that a set of values stands for.
//
// The unknowns are rates and ratios rather than the plant's own keys. A log shows those directly,
// so the problem is nearer to linear, and the one scale that no log shows is a single unknown.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "thermal_model/fit/search/first_guess.hpp"
#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

// What the user knows beside the log.
struct Known {
  std::vector<double> heater_w;  // none, or one per zone
  std::optional<double> ambient_c;
};

// Without a rating, the first heater that runs is taken to have this one.
inline constexpr double assumed_heater_w = presets.front().heater_w;
// Up to this many zones, any two may be coupled. Beyond it only neighbours are.
inline constexpr int most_zones_fully_coupled = 16;

enum class Role : std::uint8_t {
  log_power,
  log_rise,   // K/s at full power
  loss,       // this, the next two and a coupling: conductance per capacity, times the guessed
  radiation,  // time constant
  cooler,
  log_heater_lag,
  log_heater_share,  // the element's capacity over the mass's
  log_sensor_lag,
  dead_time,
  offset,
  coupling,      // this and the others follow the unknowns of all zones
  process_loss,  // these three: at the input's highest level. The loss and the flow are as `loss`,
  process_heat,  // and the heat is a share of the heater's.
  process_flow,
  supply_sag,   // at the power of all heaters
  output_lead,  // of all logs
  ambient,      // these three: of one log
  start_above_ambient,
  start_output
};

struct Unknown {
  Role role = Role::ambient;
  // The prior, which decides wherever the log does not.
  double centre = 0;
  double spread = 1;
  double low = 0;
  double high = 0;
  bool free = true;
  int zone = 0;
  int other = 0;  // the far end of a coupling, or where a flow comes from; -1 is nowhere
  double value = 0;
  int source = 0;  // the process input, or the log
};

// Of most heater elements, as in `log_heater_share`.
inline constexpr double light_share = 0.1;

// Where a search begins.
struct Start {
  // How the guessed delay is shared out; the dead time gets the rest.
  double heater_delay = 0;
  double sensor_delay = 0;
  double heater_share = light_share;
};

class Unknowns {
 public:
  // The logs have the same zones and process inputs. Couplings between zones that are not
  // neighbours begin fixed at 0.
  Unknowns(std::span<const Recording> logs, const Known& known);

  void begin_at(const Start& start);
  std::vector<double> values() const;
  double output_lead_s(std::span<const double> values) const { return values[lead_index_]; }
  // In the ambient and the state in which that log starts.
  PlantSpec plant(std::span<const double> values, int log = 0) const;
  PlantSpec plant(int log = 0) const { return plant(values(), log); }

  std::vector<Unknown> list;

 private:
  void add_zone(std::span<const Recording> logs, int zone, double heater_w, bool power_is_free);
  void add_process(std::span<const Recording> logs, int input);
  void add_log(const Recording& log, int number, const Unknown& ambient);

  std::size_t lead_index_ = 0;
  std::vector<ZoneGuess> guesses_;
  std::vector<double> radiation_w_per_m2_k_;       // at each zone's highest temperature
  std::vector<double> highest_levels_;             // by process input
  std::vector<std::vector<double>> first_levels_;  // by log and process input
};

}  // namespace zonetwin::thermal
