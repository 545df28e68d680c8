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
  start_above_ambient,
  start_output,
  coupling,    // this and the next two follow the unknowns of all zones
  supply_sag,  // at the power of all heaters
  ambient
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
  int other = 0;  // the far end of a coupling
  double value = 0;
};

// How a start of the search shares the guessed delay out; the dead time gets the rest.
struct DelayShares {
  double heater = 0;
  double sensor = 0;
};

class Unknowns {
 public:
  // Couplings between zones that are not neighbours begin fixed at 0.
  Unknowns(const Recording& recording, const Known& known);

  void share_delay(DelayShares shares);
  std::vector<double> values() const;
  PlantSpec plant(std::span<const double> values) const;
  PlantSpec plant() const { return plant(values()); }

  std::vector<Unknown> list;

 private:
  void add_zone(const ZoneRecord& zone, int number, double heater_w, bool power_is_free,
                double ambient_c);

  std::vector<ZoneGuess> guesses_;
  std::vector<double> radiation_w_per_m2_k_;  // at each zone's highest temperature
};

}  // namespace zonetwin::thermal
