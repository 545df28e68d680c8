// `zonetwin explore`
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace zonetwin::sim {

struct ExploreOptions {
  std::string rail;
  std::uint64_t seed = 1;
  int runs = 100;
  int actions = 60;         // in each run
  std::optional<int> jobs;  // none is one for each core
  bool keep_plant = false;
  std::string out = "violation.json";
};

int explore(const ExploreOptions& options);

}  // namespace zonetwin::sim
