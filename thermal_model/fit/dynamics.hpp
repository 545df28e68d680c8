// A plant in a control engineer's terms: gains, time constants and PID settings.
#pragma once

#include <span>
#include <vector>

#include "thermal_model/plant_spec.hpp"

namespace zonetwin::thermal {

// How a zone answers a small step of its own heater while all other outputs stay as they are, and
// no process input acts.
struct Response {
  double gain_k_per_pct = 0;
  double time_constant_s = 0;  // the mean time that the mass takes to follow
};

// `at_c` is each zone's working temperature, which matters with radiation. Every load needs a loss.
std::vector<Response> responses(const PlantSpec& plant, std::span<const double> at_c);

// By zone: the output in percent that makes up for a process input at its highest level. It is
// negative where the input heats.
std::vector<double> process_demands_pct(const PlantSpec& plant, const ProcessInput& input,
                                        std::span<const double> at_c);

// The time constant of the slowest mode: that with which the whole machine cools in the end.
double dominant_time_constant_s(const PlantSpec& plant, std::span<const double> at_c);

// For output = (e + ∫e dt / TNH + TVH de/dt) / band, in the controller's whole numbers.
struct PidSettings {
  int xph_pct = 0;  // of `ref_k`
  int tnh_s = 0;
  int tvh_s = 0;
};

// Skogestad's SIMC rule.
PidSettings suggest_pid(const LoadSpec& load, const Response& response, double ref_k);

}  // namespace zonetwin::thermal
