#include "sim/device/import/write_imported.hpp"

#include <fmt/core.h>

#include "bus_emulators/answer.hpp"
#include "sim/io/error.hpp"

namespace zonetwin::sim {
namespace {

using core::Controller;
using core::Parameter;
using core::Setting;
using core::WriteResult;

// Holds a parameter that rules others at one end of its range, for as long as this lives.
class Loosened {
 public:
  Loosened(Controller& controller, int zone, const Parameter& written, Setting ruler,
           int core::Limits::*end)
      : controller_(controller),
        row_(ruler == written.setting ? nullptr : controller.profile().find(ruler)),
        zone_(row_ != nullptr && row_->scope == core::Scope::zone ? zone : 0) {
    if (row_ == nullptr) return;
    before_ = controller.read(zone_, *row_);
    controller.write(zone_, *row_, controller.limits(zone_, *row_).*end);
  }
  Loosened(const Loosened&) = delete;
  Loosened& operator=(const Loosened&) = delete;
  ~Loosened() {
    if (row_ != nullptr) controller_.write(zone_, *row_, before_);
  }

 private:
  Controller& controller_;
  const Parameter* row_;
  int zone_;
  int before_ = 0;
};

// A device keeps a setpoint when its limits are narrowed past it.
bool write_past_limits(Controller& controller, int zone, const Parameter& parameter, int raw) {
  const Loosened ceiling(controller, zone, parameter, Setting::setpoint_max, &core::Limits::max);
  const Loosened floor(controller, zone, parameter, Setting::setpoint_min, &core::Limits::min);
  return controller.write(zone, parameter, raw) == WriteResult::ok;
}

}  // namespace

void write_imported(const ImportedValues& imported, Controller& controller, int zone,
                    const Parameter& parameter, std::vector<std::string>& warnings) {
  const ImportedValue& value = *imported.find(&parameter, zone);
  if (controller.parameters().raw(zone, parameter) == value.raw) return;
  // In the second program, a write of the setpoint would reach the second setpoint.
  const Loosened program(controller, zone, parameter, Setting::setpoint_program,
                         &core::Limits::min);
  const WriteResult result = controller.write(zone, parameter, value.raw);
  if (result == WriteResult::ok) return;

  const std::string place = imported.place(value);
  const std::string name = bus::name_of(parameter, zone);
  if (result == WriteResult::read_only) {
    warnings.push_back(
        fmt::format("{}: {} is skipped, being read-only as the device is set up", place, name));
  } else if (!write_past_limits(controller, zone, parameter, value.raw)) {
    throw InputError(
        fmt::format("{}: {}", place, bus::explain(controller, zone, parameter, value.raw, result)));
  } else if (const auto [min, max] = controller.limits(zone, parameter);
             value.raw < min || value.raw > max) {
    warnings.push_back(fmt::format("{}: {} is {}, though a client can write only {} to {} now",
                                   place, name, value.raw, min, max));
  }
}

}  // namespace zonetwin::sim
