// Logs each kind of finding once, and sums them all up at the end, those before a reset too.
#pragma once

#include <bitset>

#include "sim/scenario/steps/bench.hpp"

namespace zonetwin::sim {

class FindingLog : public Observer {
 public:
  void on_tick(const Twin& twin) override;
  void on_action(const Twin& twin, const Step& /*step*/) override { look(twin); }
  void on_complaint(const Twin& twin) override { look(twin); }
  void on_state_restored(const Twin& twin, bool from_start) override;
  void on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                   const bus::Delivery& reply) override;

  // Gives whether there were any.
  bool sum_up(const Twin& twin);

 private:
  void look(const Twin& twin);
  void add_present_to_past();

  std::bitset<bus::finding_names.size()> logged_;
  std::vector<Finding> present_;
  std::map<std::pair<bus::FindingKind, int>, Finding> past_;
};

}  // namespace zonetwin::sim
