#include "sim/twin/faults/catalogue.hpp"

namespace zonetwin::sim {
namespace {

using K = SiteKind;

template <LinkFault which>
void disturb(const Fault& fault, FaultEffects& effects) {
  effects.link[static_cast<int>(which)] = {*fault.settings[0], fault.direction,
                                           static_cast<int>(fault.settings[1].value_or(0)),
                                           static_cast<int>(fault.settings[2].value_or(0))};
}

std::vector<FaultKind> make_kinds() {
  const FaultSetting probability{"probability", 0, 1, 1};
#define DOES(...) []([[maybe_unused]] const Fault& fault, FaultEffects& to) { __VA_ARGS__; }
  // clang-format off
  return {
    {"sensor_break", K::load, "A sensor wire is open", DOES(to.load.sensor.broken = true)},
    {"sensor_short", K::load, "The sensor wires touch, where it is as warm as temperature_c (the ambient)",
     DOES(to.load.sensor.short_at_c = fault.settings[0]; to.load.sensor.short_at_ambient = !fault.settings[0]), {{"temperature_c", -200, 2000, {}}}},
    {"sensor_reversed", K::load, "The sensor wires are swapped", DOES(to.load.sensor.reversed = true)},
    {"sensor_detached", K::load, "The sensor hangs in the air, and gets only the share contact of the load's warmth",
     DOES(to.load.sensor.detached_contact = fault.settings[0]), {{"contact", 0, 1, 0}}},
    {"sensor_stuck", K::load, "The signal keeps its value", DOES(to.load.sensor.stuck = true)},
    {"sensor_drift", K::load, "The signal wanders off",
     DOES(to.load.sensor.drift_k_per_s = *fault.settings[0] / 60), {{"rate_k_per_min", -1000, 1000, 1}}},
    {"sensor_noise", K::load, "Seeded noise with this standard deviation",
     DOES(to.load.sensor.noise_k = *fault.settings[0]), {{"noise_k", 0, 1000, 1}}},
    {"heater_open", K::load, "The heater or its fuse is open", DOES(to.load.heater_open = true)},
    {"heater_degraded", K::load, "The heater draws this share of its current and power",
     DOES(to.load.heater_factor = *fault.settings[0]), {{"factor", 0, 10, 0.5}}},
    {"ssr_shorted", K::load, "The zone's SSR conducts all the time", DOES(to.load.ssr_shorted = true)},
    {"ssr_open", K::load, "The SSR never conducts", DOES(to.load.ssr_open = true)},
    {"cooler_failed", K::load, "The cooler does nothing", DOES(to.load.cooler_failed = true)},
    {"heat_draw", K::load, "Cold material takes power_w (a quarter of the heater's) out of the load",
     DOES(to.load.draw_w = fault.settings[0].value_or(to.heater_w / 4)), {{"power_w", 0, 1e7, {}}}},

    {"outage", K::phase, "No voltage for the heaters; the controllers have their own supply", DOES(to.phase.outage = true)},
    {"sag", K::phase, "The voltage falls to this share", DOES(to.phase.sag_factor = *fault.settings[0]), {{"factor", 0, 2, 0.8}}},

    {"hardware_fault", K::device, "The watchdog trips and shuts all outputs off", DOES(to.hardware_fault = true)},
    {"storage_failed", K::device, "The EEPROM takes no more writes", DOES(to.storage_failed = true)},
    {"output_supply_lost", K::device, "The outputs lose their 24 V, unknown to the controller", DOES(to.output_supply_lost = true)},
    {"power_off", K::device, "The device has no power, and starts anew when it is back", DOES(to.power_off = true)},

    {"missing", K::module, "The module is off the rail", DOES(to.module.missing = true)},
    {"uncalibrated", K::module, "An input module reads its signals 3 % high", DOES(to.module.uncalibrated = true)},
    {"output_short", K::module, "An output is shorted, and stays off until the module has been without power",
     DOES(to.module.shorted_outputs = 1U << (static_cast<int>(*fault.settings[0]) - 1)), {{"output", 1, 32, 1, true}}},

    {"drop", K::endpoint, "A telegram is lost", disturb<LinkFault::drop>, {probability}},
    {"delay", K::endpoint, "A telegram is late by delay_ms and up to jitter_ms more, of wall time",
     disturb<LinkFault::delay>, {probability, {"delay_ms", 0, 600'000, 500}, {"jitter_ms", 0, 600'000, 0}}},
    {"corrupt", K::endpoint, "One bit of a telegram flips", disturb<LinkFault::corrupt>, {probability}},
    {"truncate", K::endpoint, "A telegram loses its end", disturb<LinkFault::truncate>, {probability}},
    {"split", K::endpoint, "A telegram comes in two parts, gap_ms apart", disturb<LinkFault::split>, {probability, {"gap_ms", 1, 600'000, 20}}},
    {"duplicate", K::endpoint, "A telegram comes twice", disturb<LinkFault::duplicate>, {probability}},
    {"disconnect", K::endpoint, "A request ends its TCP connection; other transports fall silent",
     disturb<LinkFault::disconnect>, {probability}, Direction::request},
    {"freeze", K::endpoint, "A process image repeats its last reply; other protocols fall silent",
     disturb<LinkFault::freeze>, {probability}, Direction::request},
    {"refuse", K::endpoint, "New TCP connections fail; those that are open stay",
     DOES(to.link[static_cast<int>(LinkFault::refuse)].probability = 1), {}, Direction::request, true},
    {"exception", K::endpoint, "A Modbus request is not carried out, and gets the exception code (6, busy)",
     disturb<LinkFault::exception>, {probability, {"code", 1, 255, 6, true}}, Direction::request, true},
    {"cable_pulled", K::endpoint, "Nothing passes either way, and watchdogs run out",
     DOES(to.link[static_cast<int>(LinkFault::cable_pulled)].probability = 1), {}, Direction::request, true},
  };
  // clang-format on
#undef DOES
}

}  // namespace

std::span<const FaultKind> fault_kinds() {
  static const std::vector<FaultKind> kinds = make_kinds();
  return kinds;
}

Fault make_fault(const FaultKind& kind, const Site& site) {
  Fault fault{.kind = &kind, .site = site, .direction = kind.usual_direction};
  for (std::size_t i = 0; i < kind.settings.size(); ++i) fault.settings[i] = kind.settings[i].usual;
  return fault;
}

}  // namespace zonetwin::sim
