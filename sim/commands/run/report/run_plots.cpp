#include "sim/commands/run/report/run_plots.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/commands/run/report/drawing.hpp"
#include "sim/commands/run/report/run_panels.hpp"
#include "sim/io/html/html.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::size_t most_panels = 5;
constexpr std::size_t most_charts = 5;
constexpr std::size_t most_markers = 40;
constexpr int full_width = 960;
constexpr int half_width = 470;

class Plotter {
 public:
  Plotter(const RunRecord& record, const std::optional<Failure>& failure, std::size_t budget_bytes)
      : record_(record), failure_(failure), bytes_left_(budget_bytes) {}

  // Empty if not even its first chart fits.
  std::string panel(const Panel& panel, int width) {
    const auto tall = std::ranges::find(panel.charts, "°C", &Chart::unit);
    const Chart* labelled = tall != panel.charts.end() ? &*tall : &panel.charts.front();
    std::string html;
    for (std::size_t i = 0; i < std::min(panel.charts.size(), most_charts); ++i) {
      const Chart& chart = panel.charts[i];
      const bool flags = chart.curves.front()->value.type == ValueType::boolean;
      const int height = flags ? 90 : &chart == labelled ? 240 : i == 0 ? 180 : 120;
      Drawing drawing(chart.unit, width, height);
      draw(chart, panel.title, drawing);
      const std::string svg = finish(drawing, panel.load,
                                     &chart != labelled    ? Labels::none
                                     : width == full_width ? Labels::all
                                                           : Labels::own);
      if (svg.empty()) break;
      html += svg;
      shown += chart.curves.size();
    }
    const std::string load = panel.load ? fmt::format(" and load/{}", *panel.load + 1) : "";
    return headed(panel.title.empty() ? "Beside the zones" : panel.title + load, html);
  }

  std::string overview() {
    Drawing drawing("°C", full_width, 200);
    drawing.add_reading(record_.hottest.points(), {.name = "highest actual_c", .colour = 1});
    drawing.add_reading(record_.coldest.points(), {.name = "lowest actual_c", .colour = 0});
    return headed("All zones", finish(drawing, std::nullopt, Labels::all));
  }

  std::size_t shown = 0;  // curves
  bool lacks_markers = false;

 private:
  enum class Labels : std::uint8_t { none, own, all };

  static std::string headed(std::string_view title, const std::string& plots) {
    return plots.empty() ? ""
                         : fmt::format("<div><h3>{}</h3>\n{}</div>\n", escape_html(title), plots);
  }

  static void draw(const Chart& chart, const std::string& title, Drawing& drawing) {
    int colour = 0;
    for (const Curve* curve : chart.curves) {
      const std::string& path = curve->value.path;
      const std::size_t known = title.empty()             ? 0
                                : path.starts_with(title) ? title.size() + 1
                                                          : path.rfind('/') + 1;
      const bool held = curve->value.type != ValueType::real || path.ends_with("/setpoint_c");
      const auto add = path.ends_with("/actual_c") ? &Drawing::add_reading : &Drawing::add;
      (drawing.*add)(curve->run.points(),
                     {.name = path.substr(known), .held = held, .colour = colour});
      // A baseline's rows may be far apart, and steps between them would look like a difference.
      (drawing.*add)(curve->baseline.points(),
                     {.name = "its baseline", .dashed = true, .colour = colour});
      ++colour;
    }
  }

  std::string finish(Drawing& drawing, std::optional<int> load, Labels labels) {
    std::vector<Marker> markers;
    if (failure_) {
      const double time_s = to_seconds(record_.played);
      drawing.mark_failure(time_s);
      markers.push_back(
          {time_s, labels == Labels::all ? fmt::format("step {} failed", failure_->step) : ""});
    }
    for (const RunEvent& event : record_.events) {
      if (load && !event.loads.empty() && std::ranges::count(event.loads, *load) == 0) continue;
      lacks_markers = lacks_markers || markers.size() == most_markers;
      if (markers.size() == most_markers) break;
      const bool labelled =
          labels == Labels::all || (labels == Labels::own && load && !event.loads.empty());
      markers.push_back({to_seconds(event.tick), labelled ? event.label : ""});
    }
    std::string svg = drawing.svg(std::move(markers), to_seconds(record_.end));
    if (svg.size() > bytes_left_) return "";
    bytes_left_ -= svg.size();
    return svg;
  }

  const RunRecord& record_;
  const std::optional<Failure>& failure_;
  std::size_t bytes_left_;
};

}  // namespace

std::string run_plots_html(const RunRecord& record, const Rail& rail,
                           const std::optional<Failure>& failure, std::size_t budget_bytes) {
  if (record.played == 0) return "<p class=\"quiet\">No simulated time passed.</p>\n";
  const std::vector<Panel> panels = sort_into_panels(record, rail, failure ? failure->path : "");
  const auto telling = static_cast<std::size_t>(std::ranges::count_if(
      panels, [](const Panel& panel) { return panel.interest != Panel::Interest::still; }));
  const std::size_t wanted =
      std::min(std::clamp<std::size_t>(telling, 1, most_panels), panels.size());

  Plotter plotter(record, failure, budget_bytes);
  std::string html = wanted > 0 ? plotter.panel(panels.front(), full_width) : "";
  if (telling > most_panels && record.hottest.varies()) html += plotter.overview();
  std::string others;
  for (std::size_t i = 1; i < wanted; ++i) {
    const std::string next = plotter.panel(panels[i], wanted == 2 ? full_width : half_width);
    if (next.empty()) break;
    others += next;
  }
  if (!others.empty()) html += "<div class=\"grid\">\n" + others + "</div>\n";

  std::string notes;
  if (record.went_back)
    notes += "The axis counts the time played; the twin's clock went back at a restore or reset. ";
  if (plotter.lacks_markers || record.events_left_out > 0)
    notes += "Only the first faults and jumps are marked. ";
  if (const std::size_t all = record.curves.size() + record.values_left_out; plotter.shown < all) {
    notes += fmt::format(
        "{} of {} traced or checked values are plotted; failed, faulted and changing ones come "
        "first. --trace writes every traced value.",
        plotter.shown, all);
  }
  return notes.empty() ? html : fmt::format("{}<p class=\"quiet\">{}</p>\n", html, notes);
}

}  // namespace zonetwin::sim
