// A stored trace that a run must stay close to.
#pragma once

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/steps/player.hpp"

namespace zonetwin::sim {

// Rows of time and then the trace's values. Throws InputError, also if the columns are others.
std::vector<std::vector<double>> read_baseline_rows(const std::filesystem::path& file,
                                                    const TraceSpec& trace);

// Fails the player where the run first leaves the baseline.
class BaselineCheck : public Observer {
 public:
  BaselineCheck(const Scenario& scenario, Player& player);

  void on_tick(const Twin& twin) override;
  // Compares the end of the run, which must be the baseline's end too.
  void finish(const Twin& twin);

 private:
  void compare(const Twin& twin);
  void diverge(const Twin& twin, const std::string& path, std::string expected, std::string actual);

  const TraceSpec& trace_;
  const BaselineSpec& spec_;
  Player& player_;
  const std::vector<std::vector<double>>& rows_;
  std::size_t next_ = 0;
};

}  // namespace zonetwin::sim
