// What must hold for any settings and faults. The checks know nothing of how the core works: they
// see raw parameters, terminals, contacts and bus replies, as a test rig at the cabinet would.
#pragma once

#include "sim/scenario/steps/player.hpp"

namespace zonetwin::sim {

struct Violation {
  std::string_view invariant;
  std::string path;
  std::string expected;
  std::string actual;
};

class InvariantCheck : public Observer {
 public:
  void on_tick(const Twin& twin) override;
  void on_action(const Twin& /*twin*/, const Step& /*step*/) override { limiters_.clear(); }
  void on_exchange(const Twin& /*twin*/, int /*endpoint*/, bus::ByteView /*request*/,
                   const bus::Delivery& /*reply*/) override {
    limiters_.clear();
  }

  void on_state_restored(const Twin& /*twin*/, bool /*from_start*/) override { allowed_.clear(); }

  // The first one.
  const std::optional<Violation>& violation() const { return violation_; }

 private:
  struct LimiterWatch {
    Ticks exceeded = 0;
    bool off = false;
  };

  // What a device's parameters allow.
  struct Allowed {
    struct Range {
      bool live;
      int lowest;
      int highest;
    };

    void read(const core::Controller& device);

    std::optional<std::uint64_t> revision;
    std::vector<Range> zones;
    std::vector<int> limiters;
    core::Outputs forbidden{};
  };

  std::optional<Violation> check_outputs(const Twin& twin, int index) const;
  std::optional<Violation> check_limiters(const Twin& twin, int index);

  std::vector<Allowed> allowed_;
  std::map<std::pair<int, int>, LimiterWatch>
      limiters_;  // by device and zone, since the last write
  std::optional<Violation> violation_;
};

Failure as_failure(const Twin& twin, const Violation& violation);

}  // namespace zonetwin::sim
