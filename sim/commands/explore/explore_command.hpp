// `zonetwin explore`
#pragma once

#include <cstdint>
#include <string>

namespace zonetwin::sim {

struct ExploreOptions {
  std::string rail;
  std::uint64_t seed = 1;
  int runs = 100;
  int actions = 60;  // in each run
  std::string out = "violation.json";
};

int explore(const ExploreOptions& options);

}  // namespace zonetwin::sim
