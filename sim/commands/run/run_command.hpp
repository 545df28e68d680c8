// `zonetwin run`
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace zonetwin::sim {

struct RunOptions {
  std::vector<std::string> paths;
  std::string junit;
  std::string trace;
  std::string report;
  std::optional<std::uint64_t> seed;
  int jobs = 1;
  std::string shard = "1/1";
  bool update_baselines = false;
  bool random_readings = false;
};

int run_scenarios(const RunOptions& options);

}  // namespace zonetwin::sim
