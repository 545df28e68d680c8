#include "sim/commands/fit/notes.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace zonetwin::sim {
namespace {

// "Zone 3" or "Zones 1-4, 7" and then `text`, if any zone passes the test.
template <class Test>
void note_zones(std::vector<std::string>& notes, int count, Test test, std::string_view text) {
  std::string list;
  for (int first = 0, end = 0; first < count; first = end + 1) {
    for (end = first; end < count && test(end);) ++end;
    if (end == first) continue;
    list += fmt::format("{}{}", list.empty() ? "" : ", ", first + 1);
    if (end > first + 1) list += fmt::format("-{}", end);
  }
  if (list.empty()) return;
  const bool several = list.find_first_of(",-") != std::string::npos;
  notes.push_back(fmt::format("Zone{} {}: {}", several ? "s" : "", list, text));
}

void note_on_zones(std::vector<std::string>& notes, const FitOutcome& outcome) {
  using thermal::ZoneRecord;
  const auto count = static_cast<int>(outcome.settings.size());
  const auto note = [&](auto test, std::string_view text) { note_zones(notes, count, test, text); };
  const auto ever = [&](int i, auto holds) {
    return std::ranges::any_of(outcome.fitted, [&](const ReplayedLog& one) {
      return std::invoke(holds, one.log.recording.zones[i]);
    });
  };
  const auto heats = [&](int i) { return ever(i, &ZoneRecord::heats); };
  note(std::not_fn(heats),
       "the heater never moved from 0 %, so the log cannot tell its gain or its lags. The plant "
       "has placeholders for them, and no settings are suggested.");
  note([&](int i) { return heats(i) && !ever(i, &ZoneRecord::moves); },
       "the heater never moved, so its gain rests on the assumed ambient and start. Log a step.");
  note([&](int i) { return heats(i) && outcome.fit.gain_uncertainty[i] > doubtful_gain; },
       "the gain is uncertain by more than 20 %. Log for longer, and move each output on its own.");
  note(
      [&](int i) {
        return !ever(i, [](const ZoneRecord& zone) { return zone.highest_c() > zone.lowest_c(); });
      },
      "the temperature never changes. Check the sensor.");
  note([&](int i) { return is_steady(outcome, i); },
       "the temperature hardly moves, so the log cannot tell the time constant. Log a heat-up, or "
       "a step of the setpoint.");
  bool cools = false;
  for (int i = 0; i < count; ++i) cools = cools || ever(i, &ZoneRecord::cools);
  note([&](int i) { return cools && !ever(i, &ZoneRecord::cools); },
       "the output never cools, so there is no cooler.");
}

// Few heaters are this slow or this fast, and few loggers. Returns whether it has asked.
bool question_time_unit(std::vector<std::string>& notes, const FitOutcome& outcome) {
  constexpr double slow_s = 2 * 3600;
  constexpr double fast_s = 15;
  constexpr double long_interval_s = 90;
  const Log& log = outcome.fitted.front().log;
  const double slowest_s = outcome.dominant_time_constant_s;
  const bool is_slow = slowest_s > slow_s || log.recording.interval_s() > long_interval_s;
  if (!log.time_unit_is_assumed || (!is_slow && slowest_s > fast_s)) return false;
  notes.push_back(fmt::format(
      "{} has no unit and was read as seconds, which puts the rows {:g} s apart and gives a time "
      "constant of {}. If that is wrong, add --time-unit {}.",
      in_quotes(log.time_name), log.recording.interval_s(),
      slowest_s > slow_s ? fmt::format("{:.0f} hours", slowest_s / 3600)
                         : fmt::format("{:.3g} s", slowest_s),
      is_slow ? "ms" : "min"));
  return true;
}

void note_on_process(std::vector<std::string>& notes, const FitOutcome& outcome) {
  for (std::size_t i = 0; i < outcome.fit.plant.process.size(); ++i) {
    const thermal::ProcessInput& input = outcome.fit.plant.process[i];
    const auto reaches = [&](auto holds) {
      return std::ranges::any_of(outcome.fitted, [&](const ReplayedLog& one) {
        return std::ranges::any_of(one.log.recording.process[i], holds);
      });
    };
    if (input.effects.empty()) {
      notes.push_back(fmt::format("The process input {} shows no effect.", in_quotes(input.name)));
    } else if (!reaches([&](double level) { return level < 0.9 * input.max; })) {
      notes.push_back(
          fmt::format("The process input {} hardly changes, so its effect cannot be told from the "
                      "machine's own loss.",
                      in_quotes(input.name)));
    }
  }
}

}  // namespace

std::vector<std::string> notes_on(const FitOutcome& outcome, const thermal::Known& known) {
  std::vector<std::string> notes;
  const bool doubts_time = question_time_unit(notes, outcome);
  std::size_t gaps = 0;
  for (const ReplayedLog& one : outcome.fitted) {
    const std::string where =
        outcome.fitted.size() > 1 ? fmt::format("In {}, ", file_name(one.log)) : "";
    for (const std::string& note : one.log.notes) notes.push_back(where + note);
    gaps += one.log.recording.rows_after_gaps().size();
  }
  if (known.heater_w.empty()) {
    notes.push_back(fmt::format(
        "A log cannot tell absolute watts. The first heater that runs is taken as {:g} W, and all "
        "watts and joules scale with it; temperatures do not. Give the rating with --heater-w.",
        thermal::assumed_heater_w));
  }
  note_on_zones(notes, outcome);
  note_on_process(notes, outcome);
  if (const Log& log = outcome.fitted.front().log; log.time_unit_is_assumed && !doubts_time) {
    notes.push_back(fmt::format("{} was read as seconds. Otherwise, add --time-unit.",
                                in_quotes(log.time_name)));
  }
  if (outcome.fit.starts_warm && !known.ambient_c && !outcome.fitted.front().log.recording.room_c) {
    notes.push_back(
        fmt::format("The log starts warm, so the ambient of {:.1f} °C is an extrapolation. If you "
                    "know it, give it with --ambient.",
                    outcome.fit.plant.ambient_c));
  }
  if (outcome.fit.output_lead_s > 0) {
    notes.push_back(
        fmt::format("The outputs seem to be logged {:.1f} s after they began to act. The fit and "
                    "its errors take them that much earlier.",
                    outcome.fit.output_lead_s));
  }
  if (gaps > 0) {
    notes.push_back(fmt::format(
        "The log has {} gap{}, over which the outputs were held.{}", gaps, gaps > 1 ? "s" : "",
        outcome.fit.gaps_hide_changes
            ? " They seem to have changed meanwhile, so the fit resumed from the readings after "
              "each "
              "gap. The errors and curves do not, and so overstate the plant's error."
            : ""));
  }
  if (outcome.validation && outcome.verdict.grade != FitVerdict::Grade::good &&
      outcome.validation->ambient_c == outcome.fit.plant.ambient_c) {
    notes.push_back(
        fmt::format("The second log starts warm, and was taken to run in the first one's ambient "
                    "of {:.1f} °C. If it had another, give it with --validate-ambient.",
                    outcome.validation->ambient_c));
  }
  if (outcome.validation) {
    for (const std::string& note : outcome.validation->log.notes) {
      notes.push_back("In the second log, " + note);
    }
  }
  if (!outcome.verdict.advice.empty()) notes.push_back(outcome.verdict.advice);
  return notes;
}

}  // namespace zonetwin::sim
