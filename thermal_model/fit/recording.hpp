// A measured log, and the walk through it in even steps.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace zonetwin::thermal {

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

  int zone_count() const { return static_cast<int>(zones.size()); }
  double duration_s() const { return time_s.back(); }
  // The median time between rows.
  double interval_s() const;
  // The rows that follow a gap: a pause of many intervals, in which the outputs are unknown.
  std::vector<std::size_t> rows_after_gaps() const;
};

// Gives each zone's mean heating and cooling share for one step after another.
class OutputSteps {
 public:
  OutputSteps(const Recording& recording, double step_s);

  void next();
  std::span<const double> heating() const { return heating_; }
  std::span<const double> cooling() const { return cooling_; }

 private:
  const Recording* recording_;
  double step_s_;
  std::vector<double> heating_, cooling_;
  std::size_t steps_ = 0;
  std::size_t row_ = 0;
};

double median(std::vector<double> values);

}  // namespace zonetwin::thermal
