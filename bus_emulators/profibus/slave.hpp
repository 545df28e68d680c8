// One DP-V0 slave, from Wait_Prm through Wait_Cfg to Data_Exchange. It keeps no time: whoever has
// the clock looks at `status`, and calls `drop` when the watchdog runs out.
#pragma once

#include <map>
#include <memory>

#include "bus_emulators/profibus/data_exchange.hpp"
#include "bus_emulators/profibus/frame.hpp"
#include "bus_emulators/profibus/services.hpp"

namespace zonetwin::bus::profibus {

struct SlaveStatus {
  std::string_view state;  // in words
  bool is_connected = false;
  int watchdog_ms = 0;     // 0 while none runs
  std::int64_t heard = 0;  // grows with each frame that starts the watchdog anew
};

class Slave {
 public:
  Slave(std::shared_ptr<const Catalogue> catalogue, int delay_cycles)
      : catalogue_(std::move(catalogue)), delay_cycles_(delay_cycles) {}

  // Takes an intact request to its address, or to all. The device is always the same one.
  void receive(core::Controller& device, const Frame& request, Stall stall, Answer& out);
  SlaveStatus status(const core::Controller& device) const;
  // Forgets its master.
  void drop();
  // The next request runs, whatever its frame count bit.
  void forget_requests() { now_.last_requests.clear(); }

 private:
  // For the frame count bit.
  struct LastRequest {
    bool bit = false;
    int service = data_exchange;
    Bytes data;
    Bytes reply;
    int others = 0;  // requests since, that were taken for repeats of it and were not
  };

  // All that it forgets without power.
  struct Memory {
    int master = no_master;
    Parameters parameters;
    int min_tsdr_bits = 11;
    unsigned faults = 0;  // bits of the diagnosis
    bool has_news = false;
    bool was_cleared = false;  // also before this connection
    bool was_left_unlocked = false;
    int refusals = 0;  // of data, in a row
    Bytes configuration;
    std::optional<DataExchange> exchange;
    std::map<int, LastRequest> last_requests;  // by master
  };

  Bytes serve_once(core::Controller& device, const Frame& request, Stall stall, Answer& out);
  Bytes serve(core::Controller& device, const Frame& request, Stall stall, Answer& out);
  Bytes exchange_data(core::Controller& device, const Frame& request, Stall stall, Answer& out);
  void take_command(core::Controller& device, const Frame& request, Stall stall, Answer& out);
  void take_parameters(const Frame& request, Answer& out);
  void take_configuration(const core::Controller& device, const Frame& request, Answer& out);
  Bytes diagnose(const Frame& request);
  Bytes configuration(const core::Controller& device) const;
  void wait_for_parameters();

  std::shared_ptr<const Catalogue> catalogue_;
  int delay_cycles_;
  int power_ons_ = 0;
  std::int64_t heard_ = 0;
  Memory now_;
};

}  // namespace zonetwin::bus::profibus
