#include "sim/commands/fit/outcome.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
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

constexpr std::array grade_names{"good", "rough", "poor"};

std::string gain_text(double gain, double uncertainty) {
  return uncertainty < 1 ? fmt::format("{:.3g} ± {:.0f} %", gain, std::ceil(100 * uncertainty))
                         : "unknown";
}

struct Extent {
  std::size_t rows = 0;
  double duration_s = 0;
};

Extent extent_of(const FitOutcome& outcome) {
  Extent extent;
  for (const ReplayedLog& one : outcome.fitted) {
    extent.rows += one.log.recording.time_s.size();
    extent.duration_s += one.log.recording.duration_s();
  }
  return extent;
}

// By zone, with each log counting by its rows.
std::vector<double> pooled_rmse_k(const FitOutcome& outcome) {
  std::vector<double> rmse_k(outcome.responses.size());
  for (const ReplayedLog& one : outcome.fitted) {
    const double share = static_cast<double>(one.log.recording.time_s.size()) /
                         static_cast<double>(extent_of(outcome).rows);
    for (std::size_t i = 0; i < rmse_k.size(); ++i)
      rmse_k[i] = std::hypot(rmse_k[i], one.replay.rmse_k[i] * std::sqrt(share));
  }
  return rmse_k;
}

}  // namespace

std::vector<std::vector<std::string>> zone_table(const FitOutcome& outcome) {
  std::vector<std::vector<std::string>> rows{{"Zone", "Output", "Temperature", "RMSE K"}};
  if (outcome.validation) rows[0].emplace_back("Validation K");
  const thermal::PlantSpec& plant = outcome.fit.plant;
  for (const thermal::ProcessInput& input : plant.process) rows[0].push_back(input.name + " %");
  rows[0].insert(rows[0].end(), {"Gain K/%", "at °C", "Time const. s", "XPH", "TNH", "TVH"});
  const Log& log = outcome.fitted.front().log;
  for (std::size_t i = 0; i < outcome.responses.size(); ++i) {
    std::vector<std::string> row{std::to_string(i + 1), log.output_names[i],
                                 log.temperature_names[i],
                                 fmt::format("{:.2f}", pooled_rmse_k(outcome)[i])};
    if (outcome.validation) {
      row.push_back(fmt::format("{:.2f}", outcome.validation->replay.rmse_k[i]));
    }
    for (const thermal::ProcessInput& input : plant.process)
      row.push_back(fmt::format("{:+.1f}", process_demands_pct(plant, input, outcome.at_c)[i]));
    if (const auto& pid = outcome.settings[i]) {
      row.insert(
          row.end(),
          {gain_text(outcome.responses[i].gain_k_per_pct, outcome.fit.gain_uncertainty[i]),
           fmt::format("{:.0f}", outcome.at_c[i]),
           fmt::format("{:.0f}", outcome.responses[i].time_constant_s),
           std::to_string(pid->xph_pct), std::to_string(pid->tnh_s), std::to_string(pid->tvh_s)});
    }
    row.resize(rows[0].size(), "-");
    rows.push_back(std::move(row));
  }
  return rows;
}

std::string headline(const FitOutcome& outcome) {
  return fmt::format(
      "{} rows over {:.0f} s. Ambient {:.1f} °C, slowest time constant {:.0f} s. XPH is in % of "
      "{} K.",
      extent_of(outcome).rows, extent_of(outcome).duration_s, outcome.fit.plant.ambient_c,
      outcome.dominant_time_constant_s, outcome.ref_k);
}

std::string verdict_text(const FitOutcome& outcome) {
  return fmt::format("Verdict: {}. {}", grade_names[static_cast<int>(outcome.verdict.grade)],
                     outcome.verdict.reason);
}

bool is_steady(const FitOutcome& outcome, int zone) {
  // Noise alone spans up to 8 times its root mean square.
  constexpr double noise_span = 10;
  constexpr double most_noise_k = 1;
  constexpr double least_swing_k = 2;
  return outcome.settings[zone] && std::ranges::all_of(outcome.fitted, [&](const ReplayedLog& one) {
           const thermal::ZoneRecord& record = one.log.recording.zones[zone];
           const double noise_k = std::min(one.replay.rmse_k[zone], most_noise_k);
           return record.highest_c() - record.lowest_c() <
                  std::max(least_swing_k, noise_span * noise_k);
         });
}

std::string settings_warning(const FitOutcome& outcome, int zone) {
  if (outcome.verdict.grade == FitVerdict::Grade::poor)
    return "The fit is poor, so do not put these PID values on a machine.";
  if (!outcome.settings[zone] ||
      (outcome.fit.gain_uncertainty[zone] < 1 && !is_steady(outcome, zone)))
    return "";
  return "Where the log cannot tell a zone's gain or time constant, do not put its PID values on a "
         "machine.";
}

std::string settings_warning(const FitOutcome& outcome) {
  std::string warning;
  for (int zone = 0; warning.empty() && zone < std::ssize(outcome.settings); ++zone)
    warning = settings_warning(outcome, zone);
  return warning;
}

std::string fit_as_text(const FitOutcome& outcome) {
  std::string text = fmt::format("{}\n\n{}", headline(outcome), aligned(zone_table(outcome)));
  if (const std::string warning = settings_warning(outcome); !warning.empty())
    text += fmt::format("warning: {}\n", warning);
  if (!outcome.notes.empty()) text += "\n";
  for (const std::string& note : outcome.notes) text += fmt::format("note: {}\n", note);
  return fmt::format("{}\n{}\n", text, verdict_text(outcome));
}

std::string fit_as_json(const FitOutcome& outcome) {
  const Log& log = outcome.fitted.front().log;
  Json json{{"rmse_k", pooled_rmse_k(outcome)}};
  if (outcome.validation) {
    json["validation_rmse_k"] = outcome.validation->replay.rmse_k;
    json["validation_ambient_c"] = outcome.validation->ambient_c;
  }
  json["rows"] = extent_of(outcome).rows;
  json["duration_s"] = extent_of(outcome).duration_s;
  json["ambient_c"] = outcome.fit.plant.ambient_c;
  json["dominant_time_constant_s"] = outcome.dominant_time_constant_s;
  json["ref_k"] = outcome.ref_k;
  for (std::size_t i = 0; i < outcome.responses.size(); ++i) {
    Json zone{{"output", log.output_names[i]}, {"temperature", log.temperature_names[i]}};
    if (const auto& pid = outcome.settings[i]) {
      zone["gain_k_per_pct"] = outcome.responses[i].gain_k_per_pct;
      zone["gain_uncertainty"] = outcome.fit.gain_uncertainty[i];
      zone["at_c"] = outcome.at_c[i];
      zone["time_constant_s"] = outcome.responses[i].time_constant_s;
      zone["suggested"] = {{"XPH", pid->xph_pct}, {"TNH", pid->tnh_s}, {"TVH", pid->tvh_s}};
      const std::string warning = settings_warning(outcome, static_cast<int>(i));
      if (!warning.empty()) zone["warning"] = warning;
    }
    for (const thermal::ProcessInput& input : outcome.fit.plant.process)
      zone["process_pct"][input.name] =
          process_demands_pct(outcome.fit.plant, input, outcome.at_c)[i];
    json["zones"].push_back(std::move(zone));
  }
  for (const ReplayedLog& one : outcome.fitted)
    json["logs"].push_back({{"rmse_k", one.replay.rmse_k}, {"ambient_c", one.ambient_c}});
  json["notes"] = outcome.notes;
  json["verdict"] = grade_names[static_cast<int>(outcome.verdict.grade)];
  json["verdict_reason"] = outcome.verdict.reason;
  return to_text(json) + "\n";
}

}  // namespace zonetwin::sim
