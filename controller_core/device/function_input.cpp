#include "controller_core/device/function_input.hpp"

#include <algorithm>

namespace zonetwin::core {

FunctionInput::FunctionInput(const ParameterStore& parameters, const Cabinet& cabinet)
    : high_(cabinet.function_input),
      exclusive_(parameters.profile().find(Setting::control_input) != nullptr) {
  if (exclusive_) {
    function_ =
        static_cast<Function>(std::clamp(parameters.whole(0, Setting::control_input), 0, 4));
  } else if (parameters.profile().find(Setting::plc_input) != nullptr) {
    const int choice = parameters.whole(0, Setting::plc_input);
    function_ = choice == 0   ? Function::standby
                : choice == 1 ? Function::second_program
                              : Function::release;
  }
}

bool FunctionInput::releases() const {
  switch (function_) {
    case Function::high_disables: return !high_;
    case Function::low_disables:
    case Function::release: return high_;
    default: return true;
  }
}

}  // namespace zonetwin::core
