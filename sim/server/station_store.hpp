// Keeps what was set permanently in PROFINET stations, in one file of the state folder. It is
// written before the confirmation leaves. What was never set stays the rail's to give.
#pragma once

#include "sim/scenario/steps/bench.hpp"

namespace zonetwin::sim {

class StationStore : public Observer {
 public:
  // Puts what is stored into the rail's endpoints. Throws InputError, and then has changed no file.
  StationStore(const std::filesystem::path& state_folder, Rail& rail);

  // Throws std::runtime_error if the file cannot be written.
  void on_station_settings(const Twin& twin, int endpoint,
                           const bus::profinet::Settings& settings) override;

 private:
  std::filesystem::path file_;
  std::shared_ptr<Json> stored_;  // also for endpoints that this rail has not
  std::map<int, bus::profinet::Settings> known_;
};

// Changes the settings that an entry of the file has. Throws InputError.
void read_station_settings(const Node& entry, bus::profinet::Settings& settings);

}  // namespace zonetwin::sim
