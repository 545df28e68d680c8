#include "sim/scenario/steps/write_trial.hpp"

namespace zonetwin::sim {

void WriteTrial::write(const step::Set& set) {
  const Twin& twin = bench_.twin();
  for (const auto& [value, to, node] : set.assignments) {
    // The plant and the mains take any value within their range.
    if (value.device_writer == nullptr) continue;
    bench_.pace().breathe();
    if (!copies_.contains(value.owner))
      copies_.emplace(value.owner, Copy{twin.devices()[value.owner], twin.cabinet(value.owner)});
    Copy& copy = copies_.at(value.owner);
    if (time_has_passed_ && value.parameter != nullptr &&
        copy.controller.check(value.zone, *value.parameter, static_cast<int>(to)) ==
            core::WriteResult::not_now)
      continue;
    try {
      value.device_writer(copy.controller, copy.cabinet, value, to);
    } catch (const InputError& refusal) {
      end();
      bench_.refuse(node, refusal.what());
    }
  }
}

int WriteTrial::zone_count(int device) const {
  const auto copy = copies_.find(device);
  return (copy != copies_.end() ? copy->second.controller : bench_.twin().devices()[device])
      .zone_count();
}

void WriteTrial::end() {
  for (; !copies_.empty(); bench_.pace().breathe()) copies_.erase(copies_.begin());
}

}  // namespace zonetwin::sim
