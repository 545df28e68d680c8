#include "sim/commands/fit/outcome.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/io/document.hpp"

namespace zonetwin::sim {
namespace {

std::size_t letters_in(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string aligned(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], letters_in(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      text += row[i] + std::string(widths[i] + 2 - letters_in(row[i]), ' ');
    }
    text += row.back() + "\n";
  }
  return text;
}

}  // namespace

std::vector<std::vector<std::string>> zone_table(const FitOutcome& outcome) {
  std::vector<std::vector<std::string>> rows{{"Zone", "Output", "Temperature", "RMSE K"}};
  if (outcome.validation) rows[0].emplace_back("Validation K");
  rows[0].insert(rows[0].end(), {"Gain K/%", "Time const. s", "XPH", "TNH", "TVH"});
  const Log& log = outcome.fitted.log;
  for (std::size_t i = 0; i < outcome.responses.size(); ++i) {
    std::vector<std::string> row{std::to_string(i + 1), log.output_names[i],
                                 log.temperature_names[i],
                                 fmt::format("{:.2f}", outcome.fitted.replay.rmse_k[i])};
    if (outcome.validation) {
      row.push_back(fmt::format("{:.2f}", outcome.validation->replay.rmse_k[i]));
    }
    if (const auto& pid = outcome.settings[i]) {
      row.insert(row.end(), {fmt::format("{:.3g} ± {:.0f} %", outcome.responses[i].gain_k_per_pct,
                                         std::ceil(100 * outcome.fit.gain_uncertainty[i])),
                             fmt::format("{:.0f}", outcome.responses[i].time_constant_s),
                             std::to_string(pid->xph_pct), std::to_string(pid->tnh_s),
                             std::to_string(pid->tvh_s)});
    }
    row.resize(rows[0].size(), "-");
    rows.push_back(std::move(row));
  }
  return rows;
}

std::string headline(const FitOutcome& outcome) {
  const thermal::Recording& recording = outcome.fitted.log.recording;
  return fmt::format(
      "{} rows over {:.0f} s. Ambient {:.1f} °C, slowest time constant {:.0f} s. XPH is in % of "
      "{} K.",
      recording.time_s.size(), recording.duration_s(), outcome.fit.plant.ambient_c,
      outcome.dominant_time_constant_s, outcome.ref_k);
}

std::string fit_as_text(const FitOutcome& outcome) {
  std::string text = fmt::format("{}\n\n{}", headline(outcome), aligned(zone_table(outcome)));
  if (!outcome.notes.empty()) text += "\n";
  for (const std::string& note : outcome.notes) text += fmt::format("note: {}\n", note);
  return text;
}

std::string fit_as_json(const FitOutcome& outcome) {
  const Log& log = outcome.fitted.log;
  Json json{{"rmse_k", outcome.fitted.replay.rmse_k}};
  if (outcome.validation) {
    json["validation_rmse_k"] = outcome.validation->replay.rmse_k;
    json["validation_ambient_c"] = outcome.validation->ambient_c;
  }
  json["rows"] = log.recording.time_s.size();
  json["duration_s"] = log.recording.duration_s();
  json["ambient_c"] = outcome.fit.plant.ambient_c;
  json["dominant_time_constant_s"] = outcome.dominant_time_constant_s;
  json["ref_k"] = outcome.ref_k;
  for (std::size_t i = 0; i < outcome.responses.size(); ++i) {
    Json zone{{"output", log.output_names[i]}, {"temperature", log.temperature_names[i]}};
    if (const auto& pid = outcome.settings[i]) {
      zone["gain_k_per_pct"] = outcome.responses[i].gain_k_per_pct;
      zone["gain_uncertainty"] = outcome.fit.gain_uncertainty[i];
      zone["time_constant_s"] = outcome.responses[i].time_constant_s;
      zone["suggested"] = {{"XPH", pid->xph_pct}, {"TNH", pid->tnh_s}, {"TVH", pid->tvh_s}};
    }
    json["zones"].push_back(std::move(zone));
  }
  json["notes"] = outcome.notes;
  return to_text(json) + "\n";
}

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
