#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/fit/outcome.hpp"

namespace zonetwin::sim {
namespace {

constexpr double doubtful_gain = 0.2;
constexpr double poor_share = 0.1;  // of a zone's swing, as its error
constexpr double poor_k = 1;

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
  const std::vector<thermal::ZoneRecord>& zones = outcome.fitted.log.recording.zones;
  const auto note = [&](auto test, std::string_view text) {
    note_zones(notes, static_cast<int>(zones.size()), test, text);
  };
  note([&](int i) { return !zones[i].heats(); },
       "the heater never moved from 0 %, so the log cannot tell its gain or its lags. The plant "
       "has placeholders for them, and no settings are suggested.");
  note([&](int i) { return zones[i].heats() && !zones[i].moves(); },
       "the heater never moved, so its gain rests on the assumed ambient and start. Log a step.");
  note([&](int i) { return zones[i].heats() && outcome.fit.gain_uncertainty[i] > doubtful_gain; },
       "the gain is uncertain by more than 20 %. Log for longer, and move each output on its own.");
  note([&](int i) { return zones[i].highest_c() == zones[i].lowest_c(); },
       "the temperature never changes. Check the sensor.");
  note(
      [&](int i) {
        const double swing_k = zones[i].highest_c() - zones[i].lowest_c();
        return !outcome.fit.gaps_hide_changes &&
               outcome.fitted.replay.rmse_k[i] > std::max(poor_k, poor_share * swing_k);
      },
      "the plant follows the readings poorly. Check that output and temperature belong together, "
      "and that no heat came or went unlogged.");
  if (std::ranges::any_of(zones, &thermal::ZoneRecord::cools)) {
    note([&](int i) { return !zones[i].cools(); },
         "the output never cools, so there is no cooler.");
  }
}

}  // namespace

std::vector<std::string> notes_on(const FitOutcome& outcome, const thermal::Known& known) {
  std::vector<std::string> notes = outcome.fitted.log.notes;
  if (known.heater_w.empty()) {
    notes.push_back(fmt::format(
        "A log cannot tell absolute watts. The first heater that runs is taken as {:g} W, and all "
        "watts and joules scale with it; temperatures do not. Give the rating with --heater-w.",
        thermal::assumed_heater_w));
  }
  note_on_zones(notes, outcome);
  if (outcome.fit.starts_warm && !known.ambient_c) {
    notes.push_back(
        fmt::format("The log starts warm, so the ambient of {:.1f} °C is an extrapolation. If you "
                    "know it, give it with --ambient.",
                    outcome.fit.plant.ambient_c));
  }
  if (const std::size_t gaps = outcome.fitted.log.recording.rows_after_gaps().size()) {
    notes.push_back(fmt::format(
        "The log has {} gap{}, over which the outputs were held.{}", gaps, gaps > 1 ? "s" : "",
        outcome.fit.gaps_hide_changes
            ? " They seem to have changed meanwhile, so the fit resumed from the readings after "
              "each "
              "gap. The errors and curves do not, and so overstate the plant's error."
            : ""));
  }
  if (outcome.validation) {
    for (const std::string& note : outcome.validation->log.notes) {
      notes.push_back("In the second log, " + note);
    }
  }
  return notes;
}

}  // namespace zonetwin::sim
