// Measures zones that share a current transformer.
//
// Every 4 s, each such group is switched for 200 ms so that one zone alone is on. A round takes the
// zones that are heating in turn, and begins with all of them off, which shows a shorted SSR.
#pragma once

#include <array>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

class CurrentSequence {
 public:
  // Before the zones' own tick.
  void step(Zones& zones, const Inputs& inputs);

 private:
  static constexpr int nobody = -1;

  struct Group {
    int measured = nobody;  // the zone that is on
    bool begun = false;     // a round
    double leak_a = 0;
    bool leak_explained = false;
  };

  void open_window(Zones& zones);
  static void read_zone(Zones& zones, int i, Group& group, double total_a);
  void read_leak(Zones& zones, int terminal, double leak_a);

  int ticks_ = 0;
  std::array<Group, supply_transformer + 1> groups_{};
};

}  // namespace zonetwin::core
