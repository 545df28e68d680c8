#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/fit/outcome.hpp"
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

}  // namespace zonetwin::sim
