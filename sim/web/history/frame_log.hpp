// `serve --log-frames`: logs each request and each reply, in words and as bytes.
#pragma once

#include "sim/steps/bench.hpp"

namespace zonetwin::sim {

class FrameLog : public Observer {
 public:
  void on_exchange(const Twin& twin, int endpoint, bus::ByteView request,
                   const bus::Delivery& reply) override;
};

}  // namespace zonetwin::sim
