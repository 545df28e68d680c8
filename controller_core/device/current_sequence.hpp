// Measures zones that share a current transformer.
//
// Every 4 s, each such group is switched for 200 ms so that one zone alone is on. A round takes the
// zones that control or heat in turn, and begins with all of them off, which shows a shorted SSR.
// While there is such a leak, or when a reading is suddenly too high, all go off for 200 ms more:
// the reading counts only if the leak is what it was.
#pragma once

#include "controller_core/device/leak_search.hpp"

namespace zonetwin::core {

class CurrentSequence {
 public:
  // Before the zones' own tick.
  void step(Zones& zones, const Inputs& inputs, bool reads_supply);

 private:
  static constexpr int nobody = -1;

  struct Group {
    int measured = nobody;  // the zone that is on
    bool begun = false;     // a round
    bool rechecks = false;
    double leak_a = 0;
    double total_a = 0;  // the reading that waits for the recheck
  };

  // These work on the supply's transformer, or on all the others.
  void open_window(Zones& zones, bool supply);
  void close_window(Zones& zones, const Inputs& inputs, bool supply, bool is_recheck);

  void read_window(Zones& zones, int terminal, double total_a);
  void read_recheck(Zones& zones, int terminal, double leak_a);
  void begin_round(Zones& zones, int terminal, double leak_a);

  int ticks_ = 0;
  std::array<Group, supply_transformer + 1> groups_{};
  PerZone<double> doubted_a_{};      // a reading that was too high, and has to come again
  PerZone<Flag> doubted_silence_{};  // and one of nothing
  LeakSearch search_;
};

}  // namespace zonetwin::core
