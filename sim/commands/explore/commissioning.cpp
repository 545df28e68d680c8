#include "sim/commands/explore/commissioning.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::sim {
namespace {

using S = core::Setting;

// Each function is a step of its own, so that shrinking shows which ones matter.
class Commissioner {
 public:
  Commissioner(const Twin& twin, const Machine& machine, const MachineDevice& device,
               thermal::Random& random)
      : twin_(twin), machine_(machine), device_(device), random_(random) {}

  std::vector<Move> run() {
    draw_pulses();
    tune();
    switch_on_outputs();
    switch_on_heat_up();
    switch_on_supervision();
    switch_on_currents();
    return std::move(moves_);
  }

 private:
  SetStep step() const { return {twin_, device_}; }
  void add(const SetStep& set, bool essential = false) {
    for (Move& move : set.moves(essential)) moves_.push_back(std::move(move));
  }
  void maybe(double chance, const SetStep& set) {
    if (random_.chance(chance)) add(set);
  }
  const core::Controller& controller() const { return twin_.devices()[device_.index]; }
  double delay_s(const MachineZone& zone) const {
    return zone.setup.figures.lag_s + zone.setup.refresh_s + cycle_s_ + (turns_ > 1 ? 5 : 0);
  }

  void draw_pulses();
  void tune();
  void switch_on_outputs();
  void switch_on_heat_up();
  void switch_on_supervision();
  void switch_on_currents();

  const Twin& twin_;
  const Machine& machine_;
  const MachineDevice& device_;
  thermal::Random& random_;
  std::vector<Move> moves_;
  int turns_ = 1;
  int cycle_s_ = 1;
  double hold_pct_ = 0;
};

// Groups and cycles that leave every zone enough power, and little ripple.
void Commissioner::draw_pulses() {
  double fastest_k_per_s = 0;
  for (const MachineZone& zone : device_.zones) {
    fastest_k_per_s = std::max(fastest_k_per_s, zone.setup.figures.rise_k_per_s);
    hold_pct_ = std::max(hold_pct_, zone.hold_pct);
  }
  if (controller().profile().find(S::power_group) != nullptr && fastest_k_per_s < 4 &&
      random_.chance(0.4))
    turns_ = std::clamp(static_cast<int>(60 / std::max(hold_pct_, 1.0)), 1, random_.between(2, 4));
  if (random_.chance(0.4)) {
    cycle_s_ =
        std::clamp(static_cast<int>(16 / fastest_k_per_s / turns_), 1, random_.between(2, 20));
  }
}

void Commissioner::tune() {
  const core::ParameterStore& parameters = controller().parameters();
  const core::BandReference reference = controller().profile().traits.band_reference;
  const auto band_pct = [&](const MachineZone& zone) {
    const double whole_k =
        reference == core::BandReference::measuring_range
            ? zone.setup.range_top_c
            : parameters.value(0, reference == core::BandReference::setting ? S::band_reference
                                                                            : S::setpoint_max);
    return std::ceil(100 * std::max(2.5 * zone.setup.figures.rise_k_per_s * delay_s(zone), 10.0) /
                     whole_k);
  };
  const auto reset_s = [&](const MachineZone& zone) { return 8 * delay_s(zone) * turns_; };
  const auto rate_s = [](const MachineZone& zone) { return zone.setup.figures.lag_s / 3; };
  SetStep set = step();
  set.each(S::heat_band_pct, band_pct).each(S::heat_reset_s, reset_s).each(S::heat_rate_s, rate_s);
  add(set, true);
  SetStep plain_set = step();
  // What the rail has switched on may not suit a drawn plant.
  constexpr std::array<std::pair<S, double>, 15> plain{{{S::output_max, 100},
                                                        {S::output_min, 0},
                                                        {S::heat_cycle_s, 1},
                                                        {S::diagnosis_s, 0},
                                                        {S::power_group, 0},
                                                        {S::heat_up_mode, 0},
                                                        {S::switch_on_delay_s, 0},
                                                        {S::soft_start, 0},
                                                        {S::ramp_up_s_per_k, 0},
                                                        {S::ramp_down_s_per_k, 0},
                                                        {S::ramp_up_k_per_min, 0},
                                                        {S::ramp_down_k_per_min, 0},
                                                        {S::steam_pulse_s, 0},
                                                        {S::cool_cycle_s, 1},
                                                        {S::dead_band, 0}}};
  for (const auto& [setting, value] : plain) {
    const auto differs = [&, setting = setting, value = value](const MachineZone& zone) {
      return parameters.value(zone.index, setting) != value;
    };
    if (std::ranges::any_of(device_.zones, differs)) plain_set.all(setting, value);
  }
  add(plain_set, true);
  maybe(0.3,
        step()
            .all(S::cooling_allowed, 1)
            .all(S::output_min, -100)
            .each(S::cool_band_pct, band_pct)
            .each(S::cool_rate_s, rate_s)
            .each(
                S::cool_reset_s, random_.chance(0.7) ? SetStep::PerZone(reset_s)
                                                     : [](const MachineZone&) { return 0.0; }));
}

void Commissioner::switch_on_outputs() {
  if (cycle_s_ > 1) add(step().all(S::heat_cycle_s, cycle_s_));
  if (turns_ > 1) {
    add(step().each(S::power_group, [&](const MachineZone& zone) {
      const int group = 1 + zone.index / turns_;
      return group <= 8 ? group : 0;
    }));
  }
  const int least_pct = std::min(static_cast<int>(1.6 * hold_pct_ * turns_) + 10, 100);
  maybe(0.25, step().all(S::output_max, random_.between(least_pct, 100)));
  maybe(0.3, step().all(S::nominal_v, 230));
  maybe(0.1, step().one(device_.zones.back(), S::heat_band_pct, 0));
}

void Commissioner::switch_on_heat_up() {
  const double s_per_k = machine_.heat_up_s / 200 * random_.between(1, 4) + 1;
  maybe(0.3, step().all(S::ramp_up_s_per_k, s_per_k).all(S::ramp_up_k_per_min, 60 / s_per_k));
  maybe(0.4, step()
                 .all(S::ramp_down_s_per_k, 4 * s_per_k)
                 .all(S::ramp_down_k_per_min, std::max(15 / s_per_k, 0.5)));
  maybe(0.5, step().all(S::heat_up_mode, random_.between(1, 2)));
  maybe(0.5, step().each(S::heat_up_s_per_k, [&](const MachineZone& zone) {
    return turns_ / zone.setup.figures.rise_k_per_s;
  }));
  maybe(0.3, step().all(S::switch_on_delay_s, random_.between(1, 20)));
  maybe(0.3, step().all(S::soft_start, 1).all(S::soft_start_output, 30 + 1.6 * hold_pct_));
  add(step().all(S::standby_setpoint, random_.between(machine_.lowest_c, machine_.highest_c)));
}

void Commissioner::switch_on_supervision() {
  maybe(0.3, step().all(S::alarm_delay_s, random_.between(1, 60)));
  const auto diagnosis_s = [&](const MachineZone& zone) {
    const double time_s = turns_ * (8 * delay_s(zone) + 60 / zone.setup.figures.rise_k_per_s);
    return time_s < 999 ? time_s : 0;
  };
  maybe(0.5, step().each(S::diagnosis_s, diagnosis_s));
  const int action = pick(std::array{1, 2, 3, 4, 4}, random_);
  maybe(0.6, step()
                 .all(S::break_action, action)
                 .all(S::manual_config, 1)
                 .each(S::guide_zone, [&](const MachineZone& zone) {
                   return zone.index == 0 ? controller().zone_count() : zone.index;
                 }));
  maybe(0.3, step().all(S::hi_alarm, machine_.highest_c - random_.between(0, 60)));
  maybe(0.3, step().all(S::alarm_2_kind, 2).all(S::alarm_2_value, machine_.lowest_c));
}

void Commissioner::switch_on_currents() {
  const auto wires = [&](const MachineZone& zone) -> const std::vector<Terminal>& {
    return twin_.rail().wiring[zone.setup.load].transformers;
  };
  // Some or all zones may take the supply's transformer.
  const int on_supply = pick(std::array{0, 0, 0, 2, core::max_zones, core::max_zones}, random_);
  const auto address = [&](const MachineZone& zone) {
    if (wires(zone).empty()) return 0;
    const int index = (zone.index < on_supply ? wires(zone).back() : wires(zone).front()).index;
    return index == core::supply_transformer ? core::supply_transformer_address
                                             : (index - 1) / core::inputs_per_module * 100 + 101 +
                                                   (index - 1) % core::inputs_per_module;
  };
  const auto rated_a = [](const MachineZone& zone) { return zone.setup.figures.full_a; };
  add(step().each(S::current_address, address));
  maybe(0.7,
        step()
            .each(S::rated_a, rated_a)
            .all(S::current_tolerance_pct, 30)
            .all(S::alarm_1_kind, 8)
            .each(S::alarm_1_value, [&](const MachineZone& zone) { return rated_a(zone) / 2; }));
}

}  // namespace

std::vector<Move> commission(const Twin& twin, const Machine& machine, const MachineDevice& device,
                             thermal::Random& random) {
  return Commissioner(twin, machine, device, random).run();
}

}  // namespace zonetwin::sim
