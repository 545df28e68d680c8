// Watches a scenario's run and keeps what its plots need, in bounded memory.
//
// Its times count the ticks played. The twin's own clock goes back at a restore or a reset.
#pragma once

#include "sim/commands/run/report/track.hpp"
#include "sim/scenario/scenario.hpp"

namespace zonetwin::sim {

struct Curve {
  Value value;
  bool traced = false;
  bool checked = false;  // a step has a condition on it
  Track run;
  Track baseline;
  std::size_t column = 0;  // in the baseline's rows, where 0 is the time and so stands for none
};

struct RunEvent {
  Ticks tick;
  std::string label;
  std::vector<int> loads;  // that it is about; none is the whole twin
};

class RunRecord : public Observer {
 public:
  // `baseline` has a row for each row of the scenario's trace, or none.
  RunRecord(const Scenario& scenario, std::vector<std::vector<double>> baseline);

  void on_tick(const Twin& twin) override;
  void on_action(const Twin& twin, const Step& step) override;
  // Takes the last sample. The baseline of a run that was cut short goes on a little further.
  void finish(const Twin& twin);

  std::vector<Curve> curves;
  Track coldest;  // of all the recorded zones' actual values
  Track hottest;
  std::vector<RunEvent> events;
  std::size_t values_left_out = 0;
  std::size_t events_left_out = 0;
  Ticks played = 0;
  Ticks end = 0;  // of the longest curve
  bool went_back = false;

 private:
  void sample(const Twin& twin);
  void take_baseline_row(Ticks tick);
  void note(std::string label, std::vector<int> loads = {});
  void note_faults(const Twin& twin, const std::vector<Fault>& faults,
                   const std::vector<Fault>& but_for, std::string_view verb);

  Ticks every_;
  std::vector<std::vector<double>> baseline_;
  std::size_t next_row_ = 0;
  std::vector<const Value*> actuals_;
  std::vector<Fault> active_;
};

}  // namespace zonetwin::sim
