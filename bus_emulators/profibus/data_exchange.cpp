#include "bus_emulators/profibus/data_exchange.hpp"

#include "bus_emulators/profibus/services.hpp"

namespace zonetwin::bus::profibus {

Bytes DataExchange::exchange(core::Controller& device, ByteView outputs, Stall stall, Answer& out) {
  // The zeros of a stopped PLC are no setpoints.
  if (!cleared_) received_.assign(outputs.begin(), outputs.end());
  if (!synced_ || received_.empty()) applied_ = received_;
  run(device, stall, out);
  return frozen_.value_or(inputs_);
}

void DataExchange::control(core::Controller& device, unsigned commands, Stall stall, Answer& out) {
  const auto has = [&](unsigned bits) { return (commands & bits) != 0; };
  cleared_ = has(command::clear);
  if (cleared_) received_ = applied_ = {};
  if (has(command::sync | command::unsync)) {
    synced_ = !has(command::unsync);
    // Outputs that stay need no cycle of their own, which would hide the toggle bit's change.
    if (std::exchange(applied_, received_) != received_) run(device, stall, out);
  }
  if (has(command::freeze))
    frozen_ = stall.of_inputs || stall.of_outputs ? inputs_ : sample(device);
  if (has(command::unfreeze)) frozen_.reset();
}

void DataExchange::end_modes(bool sync, bool freeze) {
  if (sync) synced_ = false;
  if (freeze) frozen_.reset();
}

Bytes DataExchange::inputs(core::Controller& device) const {
  return frozen_ ? *frozen_ : sample(device);
}

void DataExchange::run(core::Controller& device, Stall stall, Answer& out) {
  if (stall.of_outputs) return;
  Bytes inputs = image_.exchange(device, applied_, out);
  if (!stall.of_inputs && !inputs.empty()) inputs_ = std::move(inputs);
}

Bytes DataExchange::sample(core::Controller& device) const {
  // On copies, since looking must change nothing.
  core::Controller stand_in = device;
  Answer unheard;
  const Bytes inputs = ProcessImage(image_).exchange(stand_in, applied_, unheard);
  return inputs.empty() ? inputs_ : inputs;
}

}  // namespace zonetwin::bus::profibus
