// The Elotech cyclic exchange: the process image, the configuration channel, or one after the
// other.
#pragma once

#include "bus_emulators/elotech/channel.hpp"
#include "bus_emulators/line/reply_delay.hpp"

namespace zonetwin::bus::elotech {

struct Module {
  bool process = true;
  bool parameter = true;

  std::size_t request_size(int zones) const {
    return (process ? 3 * zones : 0) + (parameter ? channel_size : 0);
  }
};

class Exchange {
 public:
  Exchange(Module module, int delay_cycles) : module_(module), delay_(delay_cycles) {}

  void answer(core::Controller& device, ByteView image, Answer& out);

 private:
  struct Outcome {
    unsigned refused_setpoints = 0;  // a bit for each zone
    Block request{};
    Verdict verdict = done;
  };

  Outcome run(core::Controller& device, ByteView image, Answer& out);
  void show(const core::Controller& device, const Outcome& outcome, Bytes& reply) const;

  Module module_;
  ReplyDelay<Outcome> delay_;
  Outcome last_;
};

}  // namespace zonetwin::bus::elotech
