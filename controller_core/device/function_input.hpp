// What the 24 V input of a device does, whichever of two parameters says so.
#pragma once

#include "controller_core/model/parameter_store.hpp"
#include "controller_core/rail/cabinet.hpp"

namespace zonetwin::core {

class FunctionInput {
 public:
  FunctionInput(const ParameterStore& parameters, const Cabinet& cabinet);

  // The hardware release of the outputs.
  bool releases() const;
  // It keeps the outputs off until they are enabled again.
  bool clears_enable() const { return !releases() && function_ != Function::release; }
  bool acknowledges() const { return function_ == Function::acknowledge; }
  bool asks_for_standby() const { return high_ && function_ == Function::standby; }
  // The standby parameter then only shows the input.
  bool rules_standby() const { return exclusive_ && function_ == Function::standby; }
  bool asks_for_second_program() const { return high_ && function_ == Function::second_program; }

 private:
  // The first five are the values of Setting::control_input.
  enum class Function : std::uint8_t {
    acknowledge,
    high_disables,
    low_disables,
    release,
    standby,
    second_program,
    none
  };

  bool high_;
  bool exclusive_;
  Function function_ = Function::none;
};

}  // namespace zonetwin::core
