// Keeps the latest exchanges as bytes. Each endpoint has a ring of its own, so that a fast cyclic
// master does not push the others' telegrams out.
#pragma once

#include "sim/steps/bench.hpp"
#include "sim/web/history/frame.hpp"

namespace zonetwin::sim {

class FrameMonitor : public Observer {
 public:
  static constexpr std::size_t ring_length = 256;

  explicit FrameMonitor(const Rail& rail) : rings_(rail.endpoints.size()) {}

  void on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                   const bus::Delivery& reply) override;

  std::int64_t last_number() const { return last_number_; }
  // The newest `ring_length` with a number above `after`, oldest first. The next exchange ends
  // their life.
  std::vector<const Frame*> frames(std::int64_t after, std::optional<int> endpoint) const;

 private:
  struct Ring {
    std::vector<Frame> frames;
    std::size_t next = 0;
  };

  std::vector<Ring> rings_;
  std::int64_t last_number_ = 0;
};

}  // namespace zonetwin::sim
