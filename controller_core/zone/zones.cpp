#include "controller_core/zone/zones.hpp"

#include <cassert>
#include <cstdlib>
#include <limits>

#include "controller_core/model/zone_loops.hpp"

namespace zonetwin::core {
namespace {

constexpr int never_released = std::numeric_limits<int>::max();
constexpr int drive_weight = 4;
constexpr int longest_drive = drive_weight * 120 * ticks_per_second;

bool watches_leaks(const ZoneConfig& config) {
  return config.current.watched ||
         std::ranges::count(config.watch.alarms, ConfigurableAlarm::Kind::current_below,
                            &ConfigurableAlarm::kind) > 0;
}

}  // namespace

Zones::Zones(int capacity) : details_(with_idle_zones(capacity)) {
  assert(capacity >= 1 && capacity <= max_zones);
  for (int zone = 0; zone < with_idle_zones(capacity); ++zone) reset(zone);
}

void Zones::set_count(int count) {
  assert(count >= 1 && count <= static_cast<int>(details_.size()));
  for (int zone = std::min(count, count_); zone < std::max(count, count_); ++zone) reset(zone);
  count_ = count;
}

void Zones::reset(int zone) {
  measured_.reset(zone);
  details_[zone].substitute = Substitute::none;
  driven_[zone] = 0;
  restart(zone);
}

void Zones::restart(int zone, bool keeps_diagnosis, int off_ticks) {
  details_[zone] = {.substitute = details_[zone].substitute};
  driven_[zone] = std::max(driven_[zone] - off_ticks, 0);
  law_[zone] = Law::off;
  tuning_[zone] = TuningState::idle;
  alarms_[zone] = 0;
  currents_.reset(zone);
  soft_starts_.stop(zone);
  heat_ups_.stop(zone);
  pids_.reset(zone);
  pids_.forget_slope(zone, 0.1 * measured_.actual(zone));
  means_.reset(zone);
  stages_.reset(zone);
  limits_.reset(zone);
  const bool locked = keeps_diagnosis && heating_checks_.failed(zone);
  heating_checks_.reset(zone);
  if (locked) heating_checks_.fail(zone);
  alarm_timers_.reset(zone);
  clear_heat_up_plan(zone);
  configure(zone, {});
  requests_[zone] = 0;
}

void Zones::configure(int zone, const ZoneConfig& config) {
  Details& details = details_[zone];
  const ZoneConfig before = std::exchange(details.config, config);
  mode_[zone] = config.mode;
  target_[zone] = config.target;
  update_wanted_law(zone);
  released_[zone] &= config.enabled;
  release_ticks_[zone] = config.enabled ? config.release_ticks : never_released;
  measured_.configure(zone, config.input);

  if (config.duty == Duty::none) pids_.set_integral_pct(zone, 0);
  pids_.configure(zone, config.pid, config.output.min_pct,
                  config.output.max_pct * config.output.voltage_share);
  ramps_.configure(zone, config.ramp);
  if (!closes_loop(law_[zone]) || config.duty != Duty::feedback) {
    // Only a zone that is meant to control begins a fall.
    const bool controls = config.duty == Duty::feedback && before.duty == Duty::feedback;
    // Switching a zone in standby off and on changes its target, but is a mere pause.
    const bool resumes = config.mode != before.mode && details.was_falling;
    if (config.mode != before.mode &&
        (before.duty == Duty::feedback || config.duty == Duty::feedback))
      details.was_falling = ramps_.falls(zone, before.target);
    if (config.target != before.target && !controls && !resumes) ramps_.jump(zone, config.target);
    if (!ramps_.falls(zone, config.target))
      ramps_.rest(zone, config.target,
                  config.duty == Duty::none ? config.target : measured_.actual(zone));
  } else if (config.target != before.target) {
    const Tenths next = soft_starts_.running(zone) && config.ramp.down > 0
                            ? std::min(config.target, config.soft_start.setpoint)
                            : config.target;
    ramps_.retarget(zone, next, measured_.actual(zone));
  }
  if (config.target != before.target) {
    limits_.note_new_setpoint(zone);
    details.alarm_reached = {};
    setpoint_raised_[zone] |= config.target > before.target;
  }
  if (config.target != before.target || config.comparators != before.comparators)
    forget_cycles(zone);

  if (!config.active() || config.duty != before.duty) stages_.set_demand_pct(zone, 0);
  if (!config.active()) stages_.restart_cycles(zone);
  stages_.configure(zone, config.output);
  if (stages_.forced(zone) == Forced::on && (!config.active() || config.duty != before.duty))
    stages_.force(zone, Forced::off);
  if (config.power_group != before.power_group) {
    stages_.set_out_of_turn(zone, config.power_group != 0);
    stages_.set_turn_share(zone, 1);
  }

  const WatchConfig& watch = config.watch;
  currents_.configure(zone, config.current, config.active());
  if (config.current.terminal != before.current.terminal ||
      config.output.heat_terminal != before.output.heat_terminal)
    currents_.reset(zone);
  if (watches_leaks(config) && !watches_leaks(before)) forget_unseen_leak(zone);
  if (!config.current.watched) latched_[zone] = 0;
  limits_.configure(zone, watch.limits);
  heating_checks_.configure(zone, watch.plausibility, watch.heating_check,
                            watch.heating_check || watch.has_rare_checks());
  has_rare_checks_[zone] = watch.has_rare_checks();
  if (!watch.limiter) details.limiter = {};
  if (!watch.actuator_check) details.actuator_check = {};
  // The mode decides which alarms reach the contacts.
  if (config.mode != before.mode) requests_[zone] |= request::alarms_changed;
}

void Zones::update_wanted_law(int zone) {
  const Details& details = details_[zone];
  Law& law = wanted_law_[zone];
  switch (details.config.duty) {
    case Duty::none: law = Law::off; break;
    case Duty::manual:
      law = details.substitute == Substitute::guide ? Law::follower : Law::manual;
      break;
    case Duty::limiter: law = Law::limiter; break;
    case Duty::feedback: law = details.config.comparators ? Law::comparator : Law::pid; break;
  }
}

void Zones::set_substitute(int zone, Substitute substitute) {
  if (std::exchange(details_[zone].substitute, substitute) != substitute)
    stages_.forget_pulses(zone);
  update_wanted_law(zone);
}

void Zones::clear_heat_up_plan(int zone) {
  set_cap_pct(zone, 100);
  set_waiting(zone, false);
  set_held(zone, not_held);
}

void Zones::clear_diagnosis(int zone) {
  heating_checks_.reset(zone);
  details_[zone].actuator_check = {};
}

// At full output there is no pause in which a leak could show again, or be seen to have ended.
void Zones::forget_unseen_leak(int zone) {
  if (stages_.demand_pct(zone) >= 100) currents_.forget_own_leak(zone);
}

void Zones::acknowledge(int zone) {
  forget_unseen_leak(zone);
  latched_[zone] = 0;
  alarms_[zone] = alarm_timers_.passed(zone);
}

void Zones::set_tuning(int zone, bool requested) {
  if (requested == (tuning_[zone] == TuningState::requested)) return;
  tuning_[zone] = requested ? TuningState::requested : TuningState::idle;
  details_[zone].laws.tuner = {};
  heat_ups_.stop(zone);
}

void Zones::set_tuning_failed(int zone, bool failed) {
  if (tuning_[zone] == TuningState::requested) return;
  tuning_[zone] = failed ? TuningState::failed : TuningState::idle;
}

ZONETWIN_WIDE_LOOPS void Zones::read_currents(const Inputs& inputs) {
  PerZone<double> lowest_a;
  PerZone<double> highest_a;
  zone_by_zone(count_, [&](int zone) {
    const CurrentInput& input = inputs.current[currents_.terminal(zone)];
    lowest_a[zone] = input.lowest_a;
    highest_a[zone] = input.highest_a;
  });
  for_all_zones(count_, [&](int zone) {
    currents_.read(zone, lowest_a[zone], highest_a[zone], stages_.heat_slots(zone));
  });
}

Law Zones::law_for(int zone) const {
  const Law wanted = wanted_law_[zone];
  const bool tunes = (tuning_[zone] == TuningState::requested) & !soft_starts_.running(zone);
  Law by_feedback = pick(tunes, Law::trial, wanted);
  by_feedback = pick(waiting_[zone] != 0, Law::waiting, by_feedback);
  by_feedback = pick(measured_.ok(zone), by_feedback, Law::sensor_failed);
  const bool may_heat = (released_[zone] != 0) & !heating_checks_.failed(zone);
  return pick(may_heat, pick(closes_loop(wanted), by_feedback, wanted), Law::off);
}

// When the loop closes, and for a raised setpoint: a master sends its own only after the start.
void Zones::begin_control(int zone, const TickContext& tick) {
  Details& details = details_[zone];
  const ZoneConfig& config = details.config;
  const Tenths actual = measured_.actual(zone);
  const bool was_closed = closes_loop(law_[zone]);
  if (!was_closed) ramps_.pause(zone, config.target, actual);
  const bool holds_soft_start = was_closed && soft_starts_.running(zone) &&
                                SoftStarts::arrived(config.soft_start.setpoint, actual);
  if (!holds_soft_start) {
    soft_starts_.begin(zone, config.soft_start, actual);
    if (soft_starts_.running(zone))
      ramps_.pause(zone, std::min(config.target, config.soft_start.setpoint), actual);
  }
  // A zone that is still in its band has had only a short power cut.
  if (!std::exchange(details.has_controlled, true) && tick.traits.keeps_mean_output &&
      std::abs(actual - config.target) <= limits_.deviation(zone)) {
    pids_.set_integral_pct(zone, means_.pct(zone));
  }
  if (tuning_[zone] != TuningState::requested) heat_ups_.begin(zone, config.target, actual);
  // The device has yet to see this heat-up, and may want it to wait.
  waiting_[zone] |= tick.plans_heat_ups && heat_ups_.running(zone);
  setpoint_raised_[zone] = 0;
}

ZONETWIN_WIDE_LOOPS void Zones::choose_laws(const TickContext& tick) {
  const int enabled_ticks = tick.enabled_ticks;
  PerZone<Law> next;
  for_all_zones(count_, [&](int zone) {
    released_[zone] |= enabled_ticks >= release_ticks_[zone];
    next[zone] = law_for(zone);
  });
  for_zones_where(
      count_,
      [&](int zone) {
        return closes_loop(next[zone]) & (!closes_loop(law_[zone]) | (setpoint_raised_[zone] != 0));
      },
      [&](int zone) {
        begin_control(zone, tick);
        next[zone] = law_for(zone);
      });
  for_all_zones(count_, [&](int zone) { law_[zone] = next[zone]; });
}

void Zones::end_tuning(int zone, bool failed) {
  tuning_[zone] = failed ? TuningState::failed : TuningState::idle;
  requests_[zone] |= failed ? request::tuning_failed : request::tuned;
  // The trial has disturbed the heat-up, so it is not measured; but a ramp starts from here.
  ramps_.rest(zone, target_[zone], measured_.actual(zone));
}

double Zones::run_trial(int zone, const TickContext& tick) {
  const ZoneConfig& config = details_[zone].config;
  Tuner& tuner = details_[zone].laws.tuner;
  const double room = config.input.terminals_c * config.input.degrees_per_k +
                      (measured_.in_fahrenheit(zone) ? 32 : 0);
  const Tuner::Verdict verdict =
      tuner.step({tick.traits, 0.1 * config.target, 0.1 * measured_.actual(zone), room,
                  config.input.degrees_per_k, config.band_reference, config.output.min_pct,
                  config.output.max_pct, 1.0 * tick.refresh_ticks / ticks_per_second,
                  1.0 * driven_[zone] / drive_weight / ticks_per_second, config.tuning_limits});
  ramps_.jump(zone, tuner.level(config.target));
  // It needs its full output, so this undoes the voltage compensation.
  const int pct = tuner.output_pct();
  if (verdict == Tuner::Verdict::running) return pct > 0 ? pct * config.output.voltage_share : pct;
  end_tuning(zone, verdict == Tuner::Verdict::failed);
  return 0;
}

void Zones::rest_ramp(int zone) {
  const Tenths target = target_[zone];
  if (!ramps_.falls(zone, target)) {
    ramps_.rest(zone, target, closes_loop(wanted_law_[zone]) ? measured_.actual(zone) : target);
  } else if (measured_.ok(zone)) {
    ramps_.pause(zone, target, measured_.actual(zone));
  }
}

// A trial that is asked for waits for the loop to close, unless a fault has opened it.
void Zones::stay_in_open_loop(int zone) {
  heat_ups_.stop(zone);
  rest_ramp(zone);
  if (tuning_[zone] != TuningState::requested) return;
  details_[zone].laws.tuner = {};
  if (heating_checks_.failed(zone) || law_[zone] == Law::sensor_failed) end_tuning(zone, true);
}

double Zones::answer_sensor_failure(int zone) {
  const BreakAction action = details_[zone].config.break_action;
  if (action == BreakAction::hold_mean) return means_.pct(zone);
  if (measured_.broken(zone) && action != BreakAction::no_output)
    requests_[zone] |= request::go_manual;
  return 0;
}

// A substitute output is what the load needs, so it makes up for what is not delivered.
double Zones::made_up(int zone, double pct) const {
  const bool makes_up = details_[zone].substitute != Substitute::none && pct > 0;
  return makes_up ? pct / stages_.share(zone) : pct;
}

void Zones::forget_cycles(int zone) {
  details_[zone].laws.cycle_mean = {};
  means_.go_by_cycles(zone, false);
}

double Zones::run_comparator(int zone, const TickContext& tick, double error, double pid_pct,
                             double cap_pct) {
  const ZoneConfig& config = details_[zone].config;
  LawStates& laws = details_[zone].laws;
  double pct =
      std::min(laws.comparator.step(config, error, pid_pct), cap_pct * config.output.voltage_share);
  if (held_[zone] != not_held) pct = std::max(pct, 0.0);
  // A cycle counts only at the setpoint itself, and not on a ramp or in a wait.
  if (held_[zone] != not_held || ramps_.value(zone) != config.target) {
    forget_cycles(zone);
    return pct;
  }
  const std::optional<double> mean = laws.cycle_mean.step(
      laws.comparator.is_on(), stages_.delivered(zone, pct), tick.refresh_ticks);
  if (mean && (means_.runs(zone) || !tick.traits.limit_alarms)) means_.set_pct(zone, *mean);
  means_.go_by_cycles(zone, laws.cycle_mean.cycles());
  return pct;
}

double Zones::step_law(int zone, const TickContext& tick, double setpoint, double pid_pct,
                       double cap_pct) {
  const ZoneConfig& config = details_[zone].config;
  LawStates& laws = details_[zone].laws;
  const Tenths actual = measured_.actual(zone);
  if (!closes_loop(law_[zone])) stay_in_open_loop(zone);
  if (law_[zone] != Law::comparator) forget_cycles(zone);
  switch (law_[zone]) {
    case Law::off: return 0;
    case Law::manual: return made_up(zone, config.manual_pct);
    case Law::follower: return made_up(zone, laws.follower.step(config));
    case Law::limiter: return measured_.ok(zone) ? config.output.max_pct : 0;
    case Law::sensor_failed: return answer_sensor_failure(zone);
    case Law::waiting:
      ramps_.pause(zone, config.target, actual);
      heat_ups_.begin(zone, config.target, actual);
      if (held_[zone] == not_held) return 0;
      break;
    case Law::trial: return run_trial(zone, tick);
    case Law::comparator:
    case Law::pid: break;
  }
  return config.comparators ? run_comparator(zone, tick, setpoint - actual, pid_pct, cap_pct)
                            : pid_pct;
}

ZONETWIN_WIDE_LOOPS void Zones::control(const TickContext& tick) {
  const int elapsed_ticks = tick.refresh_ticks;
  // The setpoint and the cap, as the parameters, the heat-up plan and the soft start supply them.
  PerZone<Tenths> target;
  PerZone<double> cap_pct;
  for_all_zones(count_, [&](int zone) {
    target[zone] = target_[zone];
    cap_pct[zone] = std::min<double>(stages_.max_pct(zone), +cap_pct_[zone]);
  });
  for_zones_where(
      count_, [&](int zone) { return regulates(law_[zone]) & soft_starts_.running(zone); },
      [&](int zone) {
        const SoftStartConfig& config = details_[zone].config.soft_start;
        target[zone] = std::min(target[zone], config.setpoint);
        if (soft_starts_.limits_output(zone))
          cap_pct[zone] = std::min<double>(cap_pct[zone], config.output_pct);
        soft_starts_.step(zone, config, target[zone], measured_.actual(zone), elapsed_ticks);
      });

  // A fall also goes on from the actual value of a zone that has cooled meanwhile. One without an
  // integral part is always below its setpoint, so only its full output shows that.
  for_zones_where(
      count_, [&](int zone) { return ramps_.value(zone) > target[zone]; },
      [&](int zone) {
        if (regulates(law_[zone]) && ramps_.falls(zone, target[zone]) &&
            (pids_.integrates(zone) || stages_.demand_pct(zone) >= stages_.max_pct(zone)))
          ramps_.pause(zone, target[zone], measured_.actual(zone));
      });

  PerZone<double> setpoint;
  PerZone<double> pct;
  const auto run_pid = [&]<bool may_cool>(int zone) {
    const bool runs = regulates(law_[zone]);
    const double actual = 0.1 * measured_.actual(zone);
    pids_.track(zone, actual, measured_.was_ok(zone));
    ramps_.step(zone, runs, target[zone]);
    const bool holds = (held_[zone] != not_held) & (runs | (law_[zone] == Law::waiting));
    setpoint[zone] = pick<double>(holds, std::min(+held_[zone], +target[zone]), ramps_.value(zone));
    pct[zone] = pids_.step<may_cool>(zone, runs | holds, 0.1 * setpoint[zone], actual,
                                     may_cool ? pick(holds, 0, stages_.min_pct(zone)) : 0,
                                     cap_pct[zone] * stages_.voltage_share(zone));
  };
  if (any_zone(count_, [&](int zone) {
        return (stages_.min_pct(zone) < 0) | pids_.is_cooling(zone);
      }) != 0) {
    for_all_zones(count_, [&](int zone) { run_pid.operator()<true>(zone); });
  } else {
    for_all_zones(count_, [&](int zone) { run_pid.operator()<false>(zone); });
  }
  for_zones_where(
      count_, [&](int zone) { return law_[zone] != Law::pid; },
      [&](int zone) {
        pct[zone] = step_law(zone, tick, setpoint[zone], pct[zone], cap_pct[zone]);
      });

  for_zones_where(
      count_, [&](int zone) { return regulates(law_[zone]) & heat_ups_.running(zone); },
      [&](int zone) {
        const bool settling = pct[zone] < cap_pct[zone] * stages_.voltage_share(zone) &&
                              setpoint[zone] == target_[zone];
        const double s_per_k =
            heat_ups_.step(zone, target_[zone], measured_.actual(zone), settling, elapsed_ticks);
        if (s_per_k <= 0) return;
        details_[zone].measured_s_per_k = s_per_k;
        requests_[zone] |= request::heat_up_measured;
      });
  for_all_zones(count_, [&](int zone) { stages_.ask(zone, pct[zone]); });
  for_zones_where(
      count_, [&](int zone) { return stages_.cools_in_steps(zone); },
      [&](int zone) { stages_.take_cooling_step(zone); });
  for_all_zones(count_, [&](int zone) {
    means_.step(zone, regulates(law_[zone]), stages_.delivered(zone, pct[zone]), elapsed_ticks);
    const int demand_pct = stages_.demand_pct(zone);
    const bool high = (10 * demand_pct > 6 * stages_.max_pct(zone)) |
                      (10 * demand_pct < 6 * stages_.min_pct(zone));
    driven_[zone] = std::min(
        std::max(driven_[zone] + pick(high, drive_weight, -1) * elapsed_ticks, 0), +longest_drive);
  });
}

Alarms Zones::run_rare_checks(int zone, const TickContext& tick) {
  Details& details = details_[zone];
  const ZoneConfig& config = details.config;
  const WatchConfig& watch = config.watch;
  const Tenths above = measured_.actual(zone) - config.target;
  Alarms found = 0;
  if (watch.limiter) {
    if (details.limiter.step(config.mode != Mode::off,
                             measured_.ok(zone)
                                 ? above > 0
                                 : measured_.overflows(zone) && details.limiter.is_exceeded(),
                             watch.limiter_delay_ticks, tick.refresh_ticks)) {
      requests_[zone] |= request::trip;
      stages_.set_demand_pct(zone, 0);
    }
    if (details.limiter.alarm()) found |= alarm::hi;
  }
  if (watch.actuator_check) {
    const bool least_output = !config.active() || stages_.demand_pct(zone) <= config.output.min_pct;
    const bool too_hot = measured_.ok(zone)
                             ? above > watch.limits.deviation
                             : measured_.overflows(zone) && details.actuator_check.failed();
    details.actuator_check.step(watch.plausibility, too_hot, least_output, measured_.actual(zone),
                                tick.refresh_ticks);
    if (details.actuator_check.failed()) found |= alarm::actuator | alarm::hi;
  }
  for (int i = 0; i < 2; ++i) {
    const ConfigurableAlarm& one = watch.alarms[i];
    details.alarm_reached[i] = details.alarm_reached[i] || std::abs(above) <= one.value;
    if (one.found(measured_[zone], nearest(ramps_.value(zone)), details.alarm_reached[i],
                  currents_[zone]))
      found |= alarm::first << i;
  }
  return found;
}

ZONETWIN_WIDE_LOOPS void Zones::supervise(const TickContext& tick) {
  const int elapsed_ticks = tick.refresh_ticks;
  const int full_pct = tick.traits.diagnosis_output_pct;
  const Flag in_band_too = !tick.traits.diagnosis_needs_deviation;
  const Flag has_band = tick.traits.limit_alarms;
  constexpr Tenths near_setpoint = 20;
  constexpr Tenths usual_band = 30;
  PerZone<Alarms> found;
  for_all_zones(count_, [&](int zone) {
    found[zone] = limits_.step(zone, measured_, target_[zone], nearest(ramps_.value(zone))) |
                  currents_.alarms(zone);
  });
  if (any_zone(count_, [&](int zone) { return heating_checks_.runs(zone); }) != 0) {
    for_all_zones(count_, [&](int zone) {
      const Tenths actual = measured_.actual(zone);
      const Flag far_below = actual < target_[zone] - limits_.deviation(zone);
      const bool heating = heating_checks_.is_on(zone) & closes_loop(law_[zone]) &
                           (stages_.demand_pct(zone) >= full_pct) &
                           ((far_below | in_band_too) != 0);
      // Such a check locks only a zone whose deviation alarm has been reported.
      const Flag reported = (alarms_[zone] & alarm::dev_low) != 0;
      heating_checks_.step(zone, heating, (reported | in_band_too) != 0, actual,
                           pick(stages_.out_of_turn(zone), 0, elapsed_ticks));
    });
    for_zones_where(
        count_, [&](int zone) { return heating_checks_.failed(zone); },
        [&](int zone) {
          stages_.set_demand_pct(zone, 0);
          if (mode_[zone] != Mode::off || tick.traits.watches_zones_that_are_off)
            found[zone] |= alarm::sensor_short;
        });
  }
  for_zones_where(
      count_, [&](int zone) { return has_rare_checks_[zone] != 0; },
      [&](int zone) { found[zone] |= run_rare_checks(zone, tick); });

  for_zones_where(
      count_, [&](int zone) { return alarm_timers_.runs(zone, found[zone]); },
      [&](int zone) {
        alarm_timers_.step(zone, found[zone], details_[zone].config.watch.delays, elapsed_ticks);
      });
  if (has_band == 0) {
    for_all_zones(count_, [&](int zone) {
      means_.watch_level(zone, measured_.actual(zone),
                         stages_.demand_pct(zone) >= stages_.max_pct(zone), elapsed_ticks);
    });
  }
  for_all_zones(count_, [&](int zone) {
    latched_[zone] |= alarm_timers_.passed(zone) & alarm::ssr;
    const Alarms alarms = alarm_timers_.passed(zone) | latched_[zone];
    requests_[zone] |= pick(alarms != alarms_[zone], request::alarms_changed, 0);
    alarms_[zone] = alarms;
    // On a model without a deviation band, alarms are mere signals, and the zone must have reached
    // its setpoint. One without an integral part never stays there, and counts once it has levelled
    // out.
    const Tenths off = std::abs(measured_.actual(zone) - target_[zone]);
    const bool droops = (has_band == 0) & !pids_.integrates(zone) & !heat_ups_.running(zone) &
                        means_.is_level(zone);
    const bool in_band = droops | (off <= pick(has_band != 0, limits_.deviation(zone), usual_band));
    means_.watch(zone, in_band, droops | (off <= near_setpoint), (alarms != 0) & (has_band != 0),
                 elapsed_ticks);
    means_.rest_unless_reached(zone, has_band == 0);
  });
}

Requests Zones::step(const TickContext& tick, const Inputs& inputs, Outputs& outputs) {
  read_currents(inputs);
  if (tick.refresh_ticks > 0) {
    measured_.step(count_, inputs, tick.hum_k);
    choose_laws(tick);
    control(tick);
    supervise(tick);
  }
  stages_.step(count_, outputs);
  return any_zone(count_, [&](int zone) { return requests_[zone]; });
}

void Zones::sample(const Traits& traits, const Inputs& inputs) {
  measured_.step(count_, inputs, 0);
  for (int zone = 0; zone < count_; ++zone) {
    pids_.forget_slope(zone, 0.1 * measured_.actual(zone));
    ramps_.rest(zone, target_[zone], measured_.actual(zone));
  }
  supervise({traits});
}

}  // namespace zonetwin::core
