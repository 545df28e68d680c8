// What clients have done wrong. A real device would keep silent about all of it.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "bus_emulators/answer.hpp"

namespace zonetwin::sim {

struct Finding {
  bus::FindingKind kind;
  int endpoint;
  std::int64_t count;
  std::string message;  // of the latest case
};

class Findings {
 public:
  void note(int endpoint, const bus::Answer& answer, std::span<const core::Controller> devices);
  // Once a second, to look after setpoints that nothing heats for.
  void review(std::span<const core::Controller> devices);

  const std::vector<Finding>& list() const { return list_; }

 private:
  using ZoneKey = std::pair<int, int>;  // device and zone

  struct Wait {
    int endpoint;
    int seconds = 0;
  };

  void add(bus::FindingKind kind, int endpoint, std::string message);
  void list_idle_zones(std::span<const core::Controller> devices);

  std::vector<Finding> list_;
  std::map<std::tuple<int, int, int>, int> repeats_;  // by device, zone and row
  std::map<ZoneKey, Wait> waiting_;
};

}  // namespace zonetwin::sim
