// The core alone: one zone of an FP1600 heats a plant of your own to 80 °C.
#include <bit>
#include <cstdio>
#include <memory>

#include "controller_core/controller.hpp"

using namespace zonetwin::core;

int main() {
  // A 0-10 V input module and an output module, each with the address 1.
  ModuleMap modules;
  for (const ModuleType& type : module_types) {
    if (type.name == "IU" || type.name == "OD") modules.add({&type, 1});
  }
  const int sensor = modules.index(Space::analog, 101);
  const int heater = modules.index(Space::output, 101);

  std::shared_ptr<const Profile> model;
  for (const Profile& profile : profiles()) {
    if (profile.name == "fp1600") model = std::make_shared<const Profile>(profile);
  }
  Controller controller(model, 1, modules, Cabinet());
  const auto set = [&](Scope scope, const char* mnemonic, int raw) {
    return controller.write(0, *model->find(scope, mnemonic), raw) == WriteResult::ok;
  };
  const bool accepted = set(Scope::zone, "AIN", 101) && set(Scope::zone, "AHO", 101) &&
                        set(Scope::zone, "GAI", 2000) &&  // 10 V are 200.0 °C
                        set(Scope::zone, "SET", 800) && set(Scope::zone, "MOD", 2) &&
                        set(Scope::device, "ENA", 1);
  if (!accepted) return 1;
  controller.commission();

  double block_c = 20;
  Inputs inputs;
  Outputs outputs{};
  inputs.analog[sensor] = {block_c / 20, Quantity::volt};
  controller.power_on(inputs);
  for (int tick = 0; tick < 1800 * ticks_per_second; ++tick) {
    controller.step(inputs, outputs);
    // A 200 W heater in a block of 500 J/K that loses 1 W/K.
    const double heater_w = 200.0 * std::popcount(outputs[heater]) / slots_per_tick;
    block_c += (heater_w - (block_c - 20)) / 500 / ticks_per_second;
    inputs.analog[sensor].value = block_c / 20;
  }
  std::printf("after 30 min: %.0f C\n", block_c);
}
