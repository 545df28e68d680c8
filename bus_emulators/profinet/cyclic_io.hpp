// The cyclic frames of one relation: the provider of the inputs, and the consumer of the outputs.
#pragma once

#include "bus_emulators/profinet/connect_request.hpp"
#include "bus_emulators/profinet/ethernet.hpp"
#include "bus_emulators/profinet/module_check.hpp"
#include "bus_emulators/profinet/station_state.hpp"

namespace zonetwin::bus::profinet {

class Provider {
 public:
  // Its first frame is due at once, with every state bad.
  Provider(const ConnectRequest& request, const Mac& own, Time now);

  // Sets the states of the proper submodules good.
  void validate(const ModuleCheck& modules);
  // The image must have the size of these submodules' inputs.
  void set_image(const ConnectRequest& request, const ModuleCheck& modules, ByteView image);

  void poll(Time now, Outbox& out);
  Time deadline() const { return due_; }
  // Complains, once, if the controller's watchdog has run out through no fault of its own.
  void check_gap(Time now, Outbox& out);

 private:
  IoCr cr_;
  std::vector<int> state_offsets_;  // of `cr_.data`
  Bytes frame_;
  std::size_t data_start_;
  Time due_;
  Time sent_;
  std::uint16_t counter_ = 0;
  bool has_complained_ = false;
};

class Consumer {
 public:
  // Gives the data, if the frame is a valid and new one of this relation.
  std::optional<ByteView> receive(const ConnectRequest& request, const EthernetFrame& frame,
                                  Time now);

  bool has_data() const { return counter_.has_value(); }
  bool plc_runs() const { return plc_runs_; }
  // The watchdog starts with the first frame.
  Time deadline() const { return expiry_; }

  // It is all zeros, which asks nothing of a device, unless the PLC runs and vouches for all of it.
  Bytes image_in(const ConnectRequest& request, const ModuleCheck& modules, ByteView data) const;

 private:
  std::optional<int> counter_;
  bool plc_runs_ = false;
  Time expiry_ = never;
};

}  // namespace zonetwin::bus::profinet
