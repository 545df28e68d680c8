// The Elotech cyclic exchange: the process image, the configuration channel, or one after the
// other.
#pragma once

#include "bus_emulators/elotech/channel.hpp"
#include "bus_emulators/line/reply_delay.hpp"

namespace zonetwin::bus::elotech {

// The process image has a record for each zone, which starts with its setpoint or actual value.
enum RequestRecord { control_byte = 2, request_record_size };
enum ReplyRecord { status_byte = 2, alarm_byte, reply_record_size };
// Before a reply's records comes a word with a bit for each refused setpoint.
inline constexpr int first_reply_record = 2;

struct Module {
  bool process = true;
  bool parameter = true;

  std::size_t request_size(int zones) const {
    return (process ? request_record_size * zones : 0) + (parameter ? channel_size : 0);
  }
  std::size_t reply_size(int zones) const {
    return (process ? first_reply_record + reply_record_size * zones : 0) +
           (parameter ? channel_size : 0);
  }
};

class Exchange {
 public:
  Exchange(Module module, int delay_cycles) : module_(module), delay_(delay_cycles) {}

  void answer(core::Controller& device, ByteView image, Answer& out);
  // A cycle in which the master has no valid outputs: setpoints stay, and the channel is idle.
  void rest(core::Controller& device, Answer& out);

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
