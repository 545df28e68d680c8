#include "sim/commands/fit/fit_report.hpp"

#include <fmt/core.h>

#include "sim/io/html/html.hpp"
#include "sim/io/html/plot.hpp"

namespace zonetwin::sim {
namespace {

std::string zone_plots(const ReplayedLog& replayed, std::size_t zone, int width) {
  const thermal::Recording& recording = replayed.log.recording;
  const thermal::ZoneRecord& record = recording.zones[zone];
  const std::vector<double>& simulated_c = replayed.replay.temperature_c[zone];
  std::vector<double> error_k, output_pct;
  for (std::size_t row = 0; row < simulated_c.size(); ++row) {
    error_k.push_back(simulated_c[row] - record.temperature_c[row]);
    output_pct.push_back(100 * record.output[row]);
  }
  const Series measured{"measured", recording.time_s, record.temperature_c};
  const Series simulated{"simulated", recording.time_s, simulated_c, true, false, 1};
  const Series error{"", recording.time_s, error_k, false, false, 3};
  const Series output{"", recording.time_s, output_pct, false, true, 7};
  return fmt::format(
      "<div><h3>Zone {}: {} <span class=\"quiet\">RMSE {:.2f} K</span></h3>\n{}{}{}</div>\n",
      zone + 1, escape_html(replayed.log.temperature_names[zone]), replayed.replay.rmse_k[zone],
      plot_svg({"Temperature °C", {measured, simulated}, {}, width, 220}),
      plot_svg({"Error K", {error}, {}, width, 120}),
      plot_svg({"Output %", {output}, {}, width, 120}));
}

std::string section(std::string_view title, const ReplayedLog& replayed) {
  const std::size_t zones = replayed.log.recording.zones.size();
  std::string html = fmt::format(
      "<h2>{} {}</h2>\n<p class=\"quiet\">The plant gets the logged outputs and no feedback, in an "
      "ambient of {:.1f} °C. The error is simulated less measured.</p>\n<div class=\"grid\">\n",
      title, escape_html(file_name(replayed.log)), replayed.ambient_c);
  for (std::size_t i = 0; i < zones; ++i) html += zone_plots(replayed, i, zones == 1 ? 960 : 470);
  return html + "</div>\n";
}

}  // namespace

std::string fit_as_html(const FitOutcome& outcome) {
  std::string html =
      fmt::format("<p><strong>{}</strong></p>\n<p>{}</p>\n{}", escape_html(verdict_text(outcome)),
                  escape_html(headline(outcome)), html_table(zone_table(outcome)));
  if (const std::string warning = settings_warning(outcome); !warning.empty())
    html += "<p><strong>" + warning + "</strong></p>\n";
  html += "<ul>\n";
  for (const std::string& note : outcome.notes) html += "<li>" + escape_html(note) + "</li>\n";
  html += "</ul>\n";
  for (const ReplayedLog& fitted : outcome.fitted) html += section("Fit to", fitted);
  if (outcome.validation) html += section("Prediction of", *outcome.validation);
  html +=
      fmt::format("<h2>Plant file</h2>\n<details><summary>Show</summary><pre>{}</pre></details>\n",
                  escape_html(outcome.plant_text));
  return html_page("A plant fitted to " + file_name(outcome.fitted.front().log), html);
}

}  // namespace zonetwin::sim
