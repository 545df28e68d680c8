#include "sim/rail/load_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace zonetwin::sim {
namespace {

using core::Setting;

// The setpoint in °C of a zone that will control.
std::optional<double> working_setpoint_c(const core::ParameterStore& parameters, int zone) {
  const auto mode = static_cast<core::Mode>(parameters.whole(zone, Setting::mode));
  const double setpoint = parameters.value(
      zone, mode == core::Mode::standby ? Setting::standby_setpoint : Setting::setpoint);
  const bool limiter = !parameters.flag(zone, Setting::hi_alarm);
  if (mode < core::Mode::automatic || setpoint == 0 || limiter) return std::nullopt;
  return setpoint;
}

}  // namespace

LoadFigures figures_of(const thermal::PlantSpec& plant, int load) {
  const thermal::LoadSpec& spec = plant.loads[load];
  const thermal::Body& body = spec.body;
  const double voltage_v = plant.mains.phases[spec.phase].supply_v;
  const double full_a = spec.heater_w * voltage_v / (spec.rated_v * spec.rated_v);
  const double capacity = body.heater_j_per_k + body.mass_j_per_k;
  const double heater_lag_s =
      body.heater_j_per_k * body.mass_j_per_k / capacity / body.contact_w_per_k;
  return {full_a * voltage_v, full_a, capacity, full_a * voltage_v / capacity,
          body.dead_time_s + heater_lag_s + body.sensor_lag_s};
}

double loss_w(const thermal::Body& body, double temperature_c, double ambient_c) {
  const auto fourth = [](double celsius) {
    const double square = (celsius + thermal::zero_c_in_k) * (celsius + thermal::zero_c_in_k);
    return square * square;
  };
  return body.loss_w_per_k * (temperature_c - ambient_c) +
         body.radiation_m2 * thermal::stefan_boltzmann *
             (fourth(temperature_c) - fourth(ambient_c));
}

Terminal terminal_of(const core::Controller& controller, int device, int zone, core::Space space,
                     Setting address) {
  return {device, controller.modules().index(space, controller.parameters().whole(zone, address))};
}

std::optional<int> own_load(const Rail& rail, const core::Controller& controller, int device,
                            int zone) {
  const auto output = [&](int of, Setting address) {
    return terminal_of(controller, device, of, core::Space::output, address);
  };
  const Terminal heat = output(zone, Setting::heat_address);
  const Terminal input =
      terminal_of(controller, device, zone, core::Space::analog, Setting::input_address);
  for (int other = 0; other < controller.zone_count(); ++other) {
    if ((other != zone && output(other, Setting::heat_address) == heat) ||
        output(other, Setting::cool_address) == heat)
      return std::nullopt;
  }
  std::optional<int> found;
  for (int load = 0; load < std::ssize(rail.wiring); ++load) {
    const LoadWiring& wires = rail.wiring[load];
    if (std::ranges::count(wires.outputs, heat) == 0) continue;
    if (found || wires.outputs.size() != 1 || std::ranges::count(wires.inputs, input) == 0 ||
        rail.plant.loads[load].sensor_on.value_or(load) != load)
      return std::nullopt;
    found = load;
  }
  return found;
}

std::vector<std::string> power_group_warnings(const Rail& rail, int device) {
  const core::Controller& controller = rail.devices[device].controller;
  const core::ParameterStore& parameters = controller.parameters();
  std::map<int, std::vector<int>> groups;
  for (int zone = 0; zone < controller.zone_count(); ++zone) {
    const int group = parameters.whole(zone, Setting::power_group);
    if (group != 0 && working_setpoint_c(parameters, zone).value_or(-1e9) > rail.plant.ambient_c)
      groups[group].push_back(zone);
  }
  std::vector<std::string> warnings;
  for (const auto& [group, zones] : groups) {
    for (const int zone : zones) {
      const std::optional<int> load = own_load(rail, controller, device, zone);
      if (!load || zones.size() == 1) continue;
      const double setpoint_c = working_setpoint_c(parameters, zone).value_or(0);
      const double needed_pct =
          100 * loss_w(rail.plant.loads[*load].body, setpoint_c, rail.plant.ambient_c) /
          figures_of(rail.plant, *load).full_w;
      const double given_pct =
          parameters.value(zone, Setting::output_max) / static_cast<double>(zones.size());
      if (needed_pct <= given_pct) continue;
      warnings.push_back(fmt::format(
          "power group {} cannot reach its setpoints: its {} zones heat in turns, which leaves "
          "zone {} {:.1f} % of its power, but it needs {:.1f} % to hold {} °C; make the group "
          "smaller",
          group, zones.size(), zone + 1, given_pct, needed_pct, setpoint_c));
      break;
    }
  }
  return warnings;
}

}  // namespace zonetwin::sim
