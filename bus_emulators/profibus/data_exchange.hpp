// A slave's outputs and inputs while a master is connected: clear, sync and freeze.
#pragma once

#include "bus_emulators/profibus/process_image.hpp"

namespace zonetwin::bus::profibus {

// A fault that leaves the bus running, but the images behind it standing.
struct Stall {
  bool of_outputs = false;
  bool of_inputs = false;
};

class DataExchange {
 public:
  DataExchange(const Layout& layout, int delay_cycles) : image_(layout, delay_cycles) {}

  Sizes sizes() const { return image_.sizes(); }
  bool is_cleared() const { return cleared_; }
  bool is_synced() const { return synced_; }
  bool is_frozen() const { return frozen_.has_value(); }

  // Gives the inputs. `outputs` are whole, or empty from a master that has stopped.
  Bytes exchange(core::Controller& device, ByteView outputs, Stall stall, Answer& out);
  // `commands` are the bits of a Global_Control.
  void control(core::Controller& device, unsigned commands, Stall stall, Answer& out);
  void end_modes(bool sync, bool freeze);

  Bytes inputs(core::Controller& device) const;
  Bytes outputs() const { return applied_.empty() ? Bytes(sizes().outputs) : applied_; }

 private:
  void run(core::Controller& device, Stall stall, Answer& out);
  // What the next cycle would give.
  Bytes sample(core::Controller& device) const;

  ProcessImage image_;
  Bytes received_;  // both are empty while there are no valid outputs
  Bytes applied_;
  Bytes inputs_ = Bytes(image_.sizes().inputs);
  std::optional<Bytes> frozen_;
  bool cleared_ = false;
  bool synced_ = false;
};

}  // namespace zonetwin::bus::profibus
