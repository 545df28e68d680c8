// A measured log, and the walk through it in even steps.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace zonetwin::thermal {

// A zone that starts this far above the ambient is warm for certain.
inline constexpr double warm_k = 10;
// Of each zone, for a fit.
inline constexpr std::size_t fewest_readings = 10;

struct ZoneRecord {
  // Share of full power, from its row until the next. Below 0 it is the cooler's.
  std::vector<double> output;
  std::vector<double> temperature_c;  // NaN where there is no reading

  // There must be a reading.
  double first_c() const;
  double mean_c() const;
  double lowest_c() const;
  double highest_c() const;
  bool heats() const;
  bool cools() const;
  bool moves() const;
};

struct Recording {
  std::vector<double> time_s;  // from 0, never falling; the last is above 0
  std::vector<ZoneRecord> zones;
  std::vector<std::vector<double>> process;  // each input's level, from its row until the next
  std::optional<double> room_c;              // if the log has measured it
  double output_lead_s = 0;                  // how long before its row an output began to act

  int zone_count() const { return static_cast<int>(zones.size()); }
  double duration_s() const { return time_s.back(); }
  // The median time between rows.
  double interval_s() const;
  // The rows that follow a gap: a pause of many intervals, in which the outputs are unknown.
  std::vector<std::size_t> rows_after_gaps() const;
  // With its times from 0 again. Nothing if that leaves too little for a fit.
  std::optional<Recording> between(double from_s, double to_s) const;
};

bool in_any(std::span<const Recording> logs, int zone, bool (ZoneRecord::*holds)() const);

// Gives each zone's mean heating and cooling share, and each process input's level, for one step
// after another.
class OutputSteps {
 public:
  OutputSteps(const Recording& recording, double step_s, double lead_s = 0);

  void next();
  std::span<const double> heating() const { return heating_; }
  std::span<const double> cooling() const { return cooling_; }
  std::span<const double> levels() const { return levels_; }

 private:
  const Recording* recording_;
  double step_s_;
  double lead_s_;
  std::vector<double> heating_, cooling_, levels_;
  std::size_t steps_ = 0;
  std::size_t row_ = 0;
};

double median(std::vector<double> values);

}  // namespace zonetwin::thermal
