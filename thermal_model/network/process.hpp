// What production does to the heat: fans, doors, shear and melt. Each input has a level, and its
// effects grow in proportion to that.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace zonetwin::thermal {

// On one body, at a level of 1.
struct ProcessEffect {
  int body = 0;
  double loss_w_per_k = 0;  // to the ambient
  double heat_w = 0;
  // Material passes through. It leaves as warm as the body, and comes as warm as `flow_from`, or
  // as the inlet.
  double flow_w_per_k = 0;
  std::optional<int> flow_from;
};

struct ProcessInput {
  std::string name;
  double initial = 0;
  double max = 1;
  std::optional<double> inlet_c;  // otherwise the ambient
  // With a period, it acts only for `on_ticks` of each, as a machine's shots do.
  int period_ticks = 0;
  int on_ticks = 0;
  std::vector<ProcessEffect> effects;
};

// Into the effect's body, at a level of 1. `mass_c` has every body's temperature.
inline double inflow_w(const ProcessEffect& effect, const double* mass_c, double ambient_c,
                       std::optional<double> inlet_c) {
  const double own_c = mass_c[effect.body];
  const double arriving_c =
      effect.flow_from ? mass_c[*effect.flow_from] : inlet_c.value_or(ambient_c);
  return effect.heat_w + effect.loss_w_per_k * (ambient_c - own_c) +
         effect.flow_w_per_k * (arriving_c - own_c);
}

}  // namespace zonetwin::thermal
