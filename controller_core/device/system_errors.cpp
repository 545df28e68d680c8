#include "controller_core/device/system_errors.hpp"

#include <array>

namespace zonetwin::core {
namespace {

enum Group {
  general,
  input_missing,
  input_uncalibrated,
  output_missing,
  output_short,
  mains,
  current_missing,
  current_uncalibrated
};
constexpr std::array<int, 8> first_codes{0, 1000, 1100, 2000, 2100, 3000, 5000, 5100};
constexpr int restarted = 1;
constexpr int mains_module = 1;
constexpr int first_phase = 11;

std::size_t place(Group group, int number) { return group * 16 + number; }
int code(std::size_t place) { return first_codes[place / 16] + static_cast<int>(place % 16); }

}  // namespace

void SystemErrors::restart() {
  *this = {};
  pending_[place(general, restarted)] = true;
}

SystemErrors::Set SystemErrors::find_causes(const ConfigSources& sources) {
  Set causes;
  const auto note = [&](Group group, int number, bool found) {
    if (found && number >= 1 && number <= module_addresses) causes[place(group, number)] = true;
  };
  for (std::size_t i = 0; i < sources.modules.modules().size(); ++i) {
    const auto& [type, address] = sources.modules.modules()[i];
    const ModuleHealth& health = sources.cabinet.modules[i];
    if (type->count(Space::analog) > 0) {
      note(health.missing ? input_missing : input_uncalibrated, address,
           health.missing || health.uncalibrated);
    }
    if (type->count(Space::output) > 0) {
      note(health.missing ? output_missing : output_short, address,
           health.missing || health.shorted_outputs != 0);
    }
    if (type->count(Space::current) > 0) {
      note(health.missing ? current_missing : current_uncalibrated, address,
           health.missing || health.uncalibrated);
    }
    if (type->count(Space::mains) > 0) {
      note(mains, mains_module, health.missing);
      for (int phase = 0; phase < 3 && !health.missing; ++phase) {
        note(mains, first_phase + phase, sources.cabinet.phase_v[phase] < dead_phase_v);
      }
    }
  }

  // A module that a parameter names but that was never fitted does not answer either.
  const ParameterStore& parameters = sources.parameters;
  const bool no_mains_module = sources.modules.find(Space::mains, 1) == ModuleMap::absent;
  note(mains, mains_module, no_mains_module && parameters.flag(0, Setting::nominal_v));
  for (int zone = parameters.whole(0, Setting::zone_count) - 1; zone >= 0; --zone) {
    const auto named = [&](Group group, Space space, Setting setting) {
      const int address = parameters.whole(zone, setting) / 100;
      note(group, address, sources.modules.find(space, address) == ModuleMap::absent);
    };
    named(input_missing, Space::analog, Setting::input_address);
    named(output_missing, Space::output, Setting::heat_address);
    named(output_missing, Space::output, Setting::cool_address);
    named(output_missing, Space::output, Setting::function_address);
    named(current_missing, Space::current, Setting::current_address);
    note(mains, mains_module,
         no_mains_module &&
             parameters.whole(zone, Setting::current_address) == supply_transformer_address);
  }
  return causes;
}

void SystemErrors::update(const ConfigSources& sources, EventLog& log, std::int64_t tick) {
  const Set causes = find_causes(sources);
  for (std::size_t i = 0; i < causes.size(); ++i) {
    if (causes[i] && !causes_[i])
      log.add({.tick = tick, .kind = Event::Kind::system_error, .value = code(i)});
  }
  causes_ = causes;
  pending_ |= causes;
  // A short circuit needs no acknowledgement: the module itself holds it until it loses power.
  for (int address = 1; address <= module_addresses; ++address) {
    pending_[place(output_short, address)] = causes[place(output_short, address)];
  }
}

std::size_t SystemErrors::next_place() const {
  for (std::size_t step = 1; step <= pending_.size(); ++step) {
    const std::size_t next = (last_place_ + step) % pending_.size();
    if (pending_[next]) return next;
  }
  return 0;
}

int SystemErrors::peek() const { return code(next_place()); }

int SystemErrors::query() {
  last_place_ = next_place();
  return code(last_place_);
}

}  // namespace zonetwin::core
