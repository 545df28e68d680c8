#include "sim/commands/explore/operation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "controller_core/zone/status.hpp"
#include "sim/commands/explore/commissioning.hpp"
#include "sim/twin/faults/sites.hpp"

namespace zonetwin::sim {
namespace {

using S = core::Setting;

class Operator {
 public:
  Operator(CampaignPlayer& player, const Machine& machine, thermal::Random& random)
      : player_(player), twin_(player.twin()), machine_(machine), random_(random) {}

  // Gives whether the devices took their PID values.
  bool start();
  void act();
  void recover();

 private:
  bool play(const std::vector<Move>& moves);
  void play(const SetStep& set, bool essential = false) { play(set.moves(essential)); }
  void wait();
  int draw_setpoint() { return random_.between(machine_.lowest_c, machine_.highest_c); }
  void change_setpoint(const MachineDevice& device, const MachineZone& zone);
  void change_mode(const MachineDevice& device, const MachineZone& zone);
  void pause(const MachineDevice& device);
  void tune(const MachineDevice& device, const MachineZone& zone);
  void inject(const MachineZone& zone);
  void await(const MachineDevice& device, const MachineZone& zone, int setpoint_c);
  bool is_alone(const MachineZone& zone, int setpoint_c) const;

  CampaignPlayer& player_;
  const Twin& twin_;
  const Machine& machine_;
  thermal::Random& random_;
  std::vector<Move> pid_values_;
};

bool Operator::play(const std::vector<Move>& moves) {
  bool essentials_taken = true;
  for (const Move& move : moves) essentials_taken &= player_.play(move) || !move.essential;
  return essentials_taken;
}

bool Operator::start() {
  bool tuned = true;
  for (const MachineDevice& device : machine_.devices) {
    const std::vector<Move> set_up = commission(twin_, machine_, device, random_);
    pid_values_.push_back(set_up.front());
    tuned &= play(set_up);
    const int common_c = draw_setpoint();
    const bool alike = random_.chance(0.5);
    play(SetStep(twin_, device)
             .all(S::enable, 1)
             .all(S::mode, 2)
             .each(S::setpoint,
                   [&](const MachineZone&) { return alike ? common_c : draw_setpoint(); }));
  }
  return tuned;
}

void Operator::wait() {
  const double longest_s = pick(
      std::array{3.0, 30.0, 1000.0, machine_.heat_up_s / 4, std::min(machine_.heat_up_s, 3000.0)},
      random_);
  player_.play({"", random_.between(1, static_cast<int>(longest_s * ticks_per_second))});
}

void Operator::change_setpoint(const MachineDevice& device, const MachineZone& zone) {
  const double now_c = twin_.devices()[device.index].parameters().value(zone.index, S::setpoint);
  const double nudged_c =
      std::clamp<double>(now_c + random_.between(-10, 20), machine_.lowest_c, machine_.highest_c);
  const double drawn_c = draw_setpoint();
  const double to_c = pick(std::array{0.0, now_c, nudged_c, nudged_c, drawn_c, drawn_c}, random_);
  SetStep set(twin_, device);
  play(random_.chance(0.3) ? set.all(S::setpoint, drawn_c) : set.one(zone, S::setpoint, to_c));
}

void Operator::change_mode(const MachineDevice& device, const MachineZone& zone) {
  const int mode = pick(std::array{0, 1, 2, 2, 2, 2, 3}, random_);
  SetStep set(twin_, device);
  set.one(zone, S::mode, mode).one(zone, S::zone_on, mode != 0 ? 1 : 0);
  if (mode == 1) set.one(zone, S::manual_output, zone.hold_pct * random_.uniform());
  play(set);
}

void Operator::pause(const MachineDevice& device) {
  for (const int on : {0, 1}) {
    play(SetStep(twin_, device).all(S::enable, on).all(S::zone_on, on));
    if (on == 0) wait();
  }
}

void Operator::tune(const MachineDevice& device, const MachineZone& zone) {
  const core::Profile& profile = twin_.devices()[device.index].profile();
  const core::Parameter* mode = profile.find(S::mode);
  constexpr int tuning = static_cast<int>(core::Mode::tuning);
  SetStep set(twin_, device);
  play(mode == nullptr              ? set.one(zone, S::tuning, 1)
       : mode->limits.max >= tuning ? set.one(zone, S::mode, tuning)
                                    : set.one(zone, S::status, core::status::tuning));
}

void Operator::inject(const MachineZone& zone) {
  constexpr std::array<std::string_view, 6> usual{"sensor_break", "sensor_break", "ssr_shorted",
                                                  "ssr_shorted",  "heater_open",  "sensor_short"};
  const std::span<const FaultKind> kinds = fault_kinds();
  const FaultKind* kind = random_.chance(0.7) ? find_named(kinds, pick(usual, random_)) : nullptr;
  // A shorted output stays off until someone goes to the cabinet.
  while (kind == nullptr || kind->site == SiteKind::endpoint || kind->name == "output_short")
    kind = &pick(kinds, random_);
  std::vector<Site> sites = all_sites(twin_.rail());
  std::erase_if(sites, [&](const Site& site) {
    return !can_strike(twin_.rail(), *kind, site) ||
           (site.kind == SiteKind::load && site.index != zone.setup.load);
  });
  if (sites.empty()) return;
  const bool lasts = kind->site == SiteKind::load && random_.chance(0.5);
  const std::string time = format_ticks(ticks_per_second * random_.between(1, 120));
  player_.play({fmt::format(R"({{"inject":"{}","at":{}{}}})", kind->name,
                            json_string(name_of(twin_.rail(), pick(sites, random_))),
                            lasts ? "" : fmt::format(R"(,"for":"{}")", time))});
}

void Operator::act() {
  const MachineDevice& device = pick(machine_.devices, random_);
  // Few zones, so that settings and faults meet in one.
  const int reach = static_cast<int>(
      std::min<std::size_t>(device.zones.size(), random_.chance(0.7) ? 4 : core::max_zones));
  const MachineZone& zone = device.zones[random_.between(0, reach - 1)];
  const int draw = random_.between(1, 100);
  if (draw <= 40) {
    wait();
  } else if (draw <= 60) {
    change_setpoint(device, zone);
  } else if (draw <= 68) {
    change_mode(device, zone);
  } else if (draw <= 72) {
    pause(device);
  } else if (draw <= 74) {
    play(SetStep(twin_, device).all(S::standby, random_.chance(0.4) ? 1 : 0));
  } else if (draw <= 78) {
    tune(device, zone);
  } else if (draw <= 90) {
    inject(zone);
  } else if (draw <= 96) {
    player_.play({R"({"clear":"all"})"});
  } else if (draw <= 98) {
    play(SetStep(twin_, device).all(S::acknowledge, 1));
  } else {
    player_.play({fmt::format(R"({{"power_cycle":{}}})",
                              json_string(twin_.rail().devices[device.index].name))});
  }
}

// Whether it and all that it is coupled to now control to this setpoint. A rail's switches and
// limits may have kept some from that.
bool Operator::is_alone(const MachineZone& zone, int setpoint_c) const {
  const auto controls = [&](int load) {
    for (const MachineDevice& device : machine_.devices) {
      const core::Controller& controller = twin_.devices()[device.index];
      for (const MachineZone& other : device.zones) {
        const core::Zone state = controller.zone(other.index);
        if (other.setup.load == load) {
          return controller.outputs_enabled() && state.mode() == core::Mode::automatic &&
                 state.target() == 10 * setpoint_c;
        }
      }
    }
    return false;
  };
  return controls(zone.setup.load) &&
         std::ranges::all_of(twin_.rail().plant.couplings, [&](const thermal::Coupling& link) {
           return (link.a != zone.setup.load && link.b != zone.setup.load) ||
                  (controls(link.a) && controls(link.b));
         });
}

void Operator::await(const MachineDevice& device, const MachineZone& zone, int setpoint_c) {
  // A load that hardly cools need only be warm enough.
  const double time_constant_s = zone.setup.figures.capacity_j_per_k /
                                 twin_.rail().plant.loads[zone.setup.load].body.loss_w_per_k;
  const bool cools = time_constant_s < 30 * machine_.heat_up_s;
  const double within_s = 3600 + 200 * machine_.heat_up_s;
  const auto path = [&](std::string_view below) {
    return json_string(fmt::format("{}/zone/{}/{}", twin_.rail().devices[device.index].name,
                                   zone.index + 1, below));
  };
  const std::string step = fmt::format(
      R"({{"until":{{"load/{}/temperature_c":{{"min":{}{}}},{}:false,{}:false}},"within":"{}h"}})",
      zone.setup.load + 1, setpoint_c - 3, cools ? fmt::format(R"(,"max":{})", setpoint_c + 3) : "",
      path("alarm/sensor_break"), path("alarm/sensor_short"), static_cast<int>(within_s / 3600));
  player_.play({step, 0, true});
}

void Operator::recover() {
  const int setpoint_c = (machine_.lowest_c + 3 * machine_.highest_c) / 4;
  player_.play({R"({"clear":"all"})", 0, true});
  player_.play({"", 5 * ticks_per_second, true});
  for (const MachineDevice& device : machine_.devices) {
    play(SetStep(twin_, device).all(S::standby, 0), true);
    play(SetStep(twin_, device).all(S::acknowledge, 1), true);
    play(SetStep(twin_, device).all(S::status, 0), true);
    // A zone that has overflowed its input would fall back into manual mode.
    play(SetStep(twin_, device)
             .all(S::break_action, 0)
             .all(S::manual_config, 0)
             .all(S::enable, 1)
             .all(S::zone_on, 1)
             .all(S::tuning, 0)
             .all(S::mode, 2)
             .all(S::setpoint, setpoint_c),
         true);
  }
  // A trial that met a fault may have left values that would take days.
  play(pid_values_);
  for (const MachineDevice& device : machine_.devices) {
    // A zone that cannot heat may hold up all the others.
    if (std::ssize(device.zones) < twin_.devices()[device.index].zone_count() &&
        twin_.devices()[device.index].parameters().flag(0, S::heat_up_mode))
      continue;
    for (const MachineZone& zone : device.zones) {
      if (is_alone(zone, setpoint_c)) await(device, zone, setpoint_c);
    }
  }
}

}  // namespace

void operate(CampaignPlayer& player, const Machine& machine, int steps, thermal::Random& random) {
  Operator person(player, machine, random);
  const bool tuned = person.start();
  for (int i = 0; i < steps && !player.violation(); ++i) person.act();
  if (tuned && !player.violation()) person.recover();
}

}  // namespace zonetwin::sim
