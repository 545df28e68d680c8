// Finds the shorted SSR among zones that share a transformer, from a round of their readings.
//
// Switching a shorted zone on adds nothing to the leak, but neither does an open heater. What was
// known of the heaters tells the two apart, and else which zone has warmed most.
#pragma once

#include <array>
#include <cmath>

#include "controller_core/zone/zones.hpp"

namespace zonetwin::core {

inline bool is_same_current(double a, double b) { return std::abs(a - b) < 0.02; }
bool is_on_transformer(const Zone& zone, int terminal);
// Whether the measuring sequence may switch its heater on.
bool may_be_pulsed(const Zone& zone);

class LeakSearch {
 public:
  void begin_round(Zones& zones, int terminal, double leak_a, bool leak_has_grown);
  // What the zone added to the transformer's current when it was switched on.
  void note_reading(Zones& zones, int zone, double added_a, bool with_leak);
  bool has_drawn_beside_leak(int zone) const { return heaters_[zone].cleared; }
  // After a whole round with this leak.
  void judge(Zones& zones, int terminal, double leak_a);

 private:
  enum class Answer : std::uint8_t { none, current, nothing };
  // The likeliest cause first.
  enum class Suspicion : std::uint8_t { traced, silent, traced_before, untried, open, none };

  struct Heater {
    int terminal = no_terminal;
    Answer answer = Answer::none;  // in this round
    bool open = false;             // it drew nothing, and was no leak
    bool cleared = false;          // it has drawn its own current beside the present leak
    bool traced = false;
    double healthy_a = 0;  // 0 is unknown
    Tenths from = 0;       // its temperature when the leak began, or it was last measured
  };

  Suspicion suspicion(const Zone& zone, int index, int terminal) const;
  double blame(Zones& zones, int terminal, Suspicion level, double leak_a, double rest_a,
               PerZone<Flag>& blamed);

  std::array<Heater, max_zones> heaters_{};
  bool untried_one_warms_ = false;  // in the group that is being judged
};

}  // namespace zonetwin::core
