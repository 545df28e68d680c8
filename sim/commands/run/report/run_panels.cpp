#include "sim/commands/run/report/run_panels.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace zonetwin::sim {
namespace {

using Interest = Panel::Interest;

constexpr std::size_t most_curves_in_a_chart = 6;

// Whether a text has this path, or one below it, as a word.
bool mentions(std::string_view text, std::string_view path) {
  const std::string padded = fmt::format(" {} ", text);
  return padded.find(fmt::format(" {} ", path)) != std::string::npos ||
         padded.find(fmt::format(" {}/", path)) != std::string::npos;
}

std::string unit_of(const Value& value) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> by_ending{{{"_c", "°C"},
                                                                                    {"_pct", "%"},
                                                                                    {"_w", "W"},
                                                                                    {"_j", "J"},
                                                                                    {"_a", "A"},
                                                                                    {"_v", "V"},
                                                                                    {"_hz", "Hz"}}};
  if (value.type == ValueType::boolean) return "1 = true";
  for (const auto& [ending, unit] : by_ending) {
    if (value.path.ends_with(ending)) return std::string(unit);
  }
  return value.path.substr(value.path.rfind('/') + 1);
}

// Loads are numbered through the zones of all devices. A zone that a step added has no load.
Panel panel_for(const Value& value, const Rail& rail) {
  const bool of_load = value.path.starts_with("load/");
  int first_load = 0;
  for (const Device& device : rail.devices) {
    const int zones = device.controller.zone_count();
    const int zone = of_load ? value.owner - first_load : value.zone;
    if (of_load ? zone < zones : value.path.starts_with(device.name + "/zone/")) {
      return {fmt::format("{}/zone/{}", device.name, zone + 1),
              zone < zones ? std::optional(first_load + zone) : std::nullopt};
    }
    first_load += zones;
  }
  return {};
}

Interest interest_of(const Curve& curve, std::string_view failed) {
  if (mentions(failed, curve.value.path)) return Interest::failed;
  if (!curve.run.varies()) return curve.checked ? Interest::checked : Interest::still;
  if (curve.value.path.ends_with("/output_pct")) return Interest::driven;
  return curve.checked ? Interest::checked : Interest::varies;
}

bool has_output(const Panel& panel) {
  return std::ranges::any_of(panel.charts, [](const Chart& chart) {
    return chart.curves.front()->value.path.ends_with("/output_pct");
  });
}

void add_to_chart(const Curve& curve, std::vector<Chart>& charts) {
  const std::string unit = unit_of(curve.value);
  auto chart = std::ranges::find_if(charts, [&](const Chart& one) {
    return one.unit == unit && one.curves.size() < most_curves_in_a_chart;
  });
  if (chart == charts.end()) chart = charts.insert(chart, {unit, {}});
  chart->curves.push_back(&curve);
}

}  // namespace

std::vector<Panel> sort_into_panels(const RunRecord& record, const Rail& rail,
                                    std::string_view failed) {
  std::vector<Panel> panels;
  for (const Curve& curve : record.curves) {
    const Interest interest = interest_of(curve, failed);
    Panel wanted = panel_for(curve.value, rail);
    auto panel = std::ranges::find(panels, wanted.title, &Panel::title);
    if (panel == panels.end()) panel = panels.insert(panel, std::move(wanted));
    panel->interest = std::min(panel->interest, interest);
    if (curve.traced || curve.run.varies() || interest == Interest::failed)
      add_to_chart(curve, panel->charts);
  }
  std::erase_if(panels, [](const Panel& panel) { return panel.charts.empty(); });
  for (Panel& panel : panels) {
    // A zone that only its neighbours warm.
    if (panel.interest == Interest::varies && has_output(panel)) panel.interest = Interest::still;
    const auto strikes = [&](const RunEvent& event) {
      return std::ranges::count(event.loads, panel.load.value_or(-1)) > 0;
    };
    if (std::ranges::any_of(record.events, strikes))
      panel.interest = std::min(panel.interest, Interest::faulted);
    if (!panel.title.empty() && mentions(failed, panel.title)) panel.interest = Interest::failed;
    std::stable_partition(panel.charts.begin(), panel.charts.end(), [&](const Chart& chart) {
      return std::ranges::any_of(
          chart.curves, [&](const Curve* curve) { return mentions(failed, curve->value.path); });
    });
  }
  std::ranges::stable_sort(panels, {}, &Panel::interest);
  return panels;
}

}  // namespace zonetwin::sim
