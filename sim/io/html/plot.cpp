#include "sim/io/html/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "sim/io/html/html.hpp"

namespace zonetwin::sim {
namespace {

constexpr std::array palette{"#1f6fc4", "#d9480f", "#2b8a3e", "#862e9c",
                             "#b08300", "#0b8a99", "#c2255c", "#5c6675"};
constexpr int left = 58;
constexpr int right = 20;
constexpr int top = 10;
constexpr int bottom = 24;
constexpr int line_height = 17;
constexpr int letter_width = 7;

// Maps values to pixels.
struct Axis {
  double from_px;
  double to_px;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  void widen(double share) {
    if (low > high) low = high = 0;
    const double size = std::max({std::abs(low), std::abs(high), 1.0});
    const double margin = high - low > size * 1e-6 ? (high - low) * share : size * 0.05;
    low -= margin;
    high += margin;
  }
  double px(double value) const {
    return from_px + (value - low) / (high - low) * (to_px - from_px);
  }
  // Round numbers of `unit`, at least `apart_px` apart.
  std::vector<double> ticks(double unit, double apart_px) const {
    const double least = (high - low) / unit * apart_px / std::abs(to_px - from_px);
    double step = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {2.0, 2.5, 2.0}) step *= step < least ? factor : 1;
    std::vector<double> ticks;
    for (auto i = std::llround(std::ceil(low / unit / step)); i * step * unit <= high; ++i) {
      ticks.push_back(i * step);
    }
    return ticks;
  }
};

std::string label(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.0f}" y="{:.0f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     escape_html(text));
}

std::string grid(const Axis& x, const Axis& y, std::string_view unit) {
  const double span_s = x.high - x.low;
  const auto [unit_s, suffix] = span_s > 5 * 3600 ? std::pair(3600, "h")
                                : span_s > 900    ? std::pair(60, "min")
                                                  : std::pair(1, "s");
  std::string lines;
  std::string labels;
  for (const double tick : x.ticks(unit_s, 70)) {
    lines += fmt::format("M{:.1f} {}V{}", x.px(tick * unit_s), y.from_px, y.to_px);
    labels += label(std::min(x.px(tick * unit_s), x.to_px - 4), y.from_px + 16, "middle",
                    fmt::format("{:g} {}", tick, suffix));
  }
  for (const double tick : y.ticks(1, std::clamp((y.from_px - y.to_px) / 7, 13.0, 26.0))) {
    lines += fmt::format("M{} {:.1f}H{}", x.from_px, y.px(tick), x.to_px);
    labels += label(x.from_px - 6, y.px(tick) + 4, "end", fmt::format("{:g}", tick));
  }
  return fmt::format(R"svg(<path d="{}" stroke="#e3e7ec"/>{}<g transform="rotate(-90)">{}</g>)svg",
                     lines, labels, label(-(y.from_px + y.to_px) / 2, 12, "middle", unit));
}

std::string path_data(const Series& series, const Axis& x, const Axis& y) {
  const auto values = series.values.first(std::min(series.values.size(), series.time_s.size()));
  const auto column = [&](std::size_t i) { return std::lround(x.px(series.time_s[i])); };
  std::string data;
  bool joined = false;
  for (std::size_t begin = 0, end = 0; begin < values.size(); begin = end) {
    std::vector<std::size_t> kept;  // the column's lowest, highest and last point
    for (; end < values.size() && (end == begin || column(end) == column(begin)); ++end) {
      if (!std::isfinite(values[end])) continue;
      if (kept.empty()) kept.assign(3, end);
      if (values[end] < values[kept[0]]) kept[0] = end;
      if (values[end] > values[kept[1]]) kept[1] = end;
      kept[2] = end;
    }
    joined = joined && !kept.empty();
    if (!series.held && !kept.empty()) kept.pop_back();
    std::sort(kept.begin(), kept.end());
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    for (const std::size_t i : kept) {
      const char* form = !joined       ? "M{:.1f} {:.1f}h0"
                         : series.held ? "H{:.1f}V{:.1f}"
                                       : "L{:.1f} {:.1f}";
      data += fmt::format(fmt::runtime(form), x.px(series.time_s[i]), y.px(values[i]));
      joined = true;
    }
  }
  return data;
}

std::string stroke(std::string_view data, int colour, bool dashed) {
  return fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.6" )"
                     R"(stroke-linejoin="round" stroke-linecap="round"{}/>)",
                     data, palette[colour % palette.size()],
                     dashed ? R"( stroke-dasharray="6 5")" : "");
}

// A label takes the first row with room for it. Where none has, it is only the line's tooltip.
std::string markers(std::vector<Marker> list, const Axis& x, const Axis& y) {
  std::stable_sort(list.begin(), list.end(),
                   [](const Marker& a, const Marker& b) { return a.time_s < b.time_s; });
  std::array<double, 5> taken_px{};
  std::string svg;
  for (const Marker& marker : list) {
    const double at = x.px(marker.time_s);
    svg += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#8a93a1" stroke-dasharray="2 3">)"
                       "<title>{}</title></path>",
                       at, y.from_px, y.to_px, escape_html(marker.label));
    const double width = marker.label.size() * letter_width + 4.0;
    const double begin = at + width > x.to_px && at - width > x.from_px ? at - width : at;
    for (std::size_t row = 0; row < taken_px.size(); ++row) {
      if (taken_px[row] > begin) continue;
      taken_px[row] = begin + width;
      const double baseline = y.to_px + 12 + row * line_height;
      svg += begin < at ? label(at - 4, baseline, "end", marker.label)
                        : label(at + 4, baseline, "start", marker.label);
      break;
    }
  }
  return svg;
}

}  // namespace

std::string plot_svg(const Plot& plot) {
  Axis x{left, static_cast<double>(plot.width - right)};
  Axis y{static_cast<double>(plot.height - bottom), top};
  for (const Series& series : plot.series) {
    for (const double time_s : series.time_s) x.include(time_s);
    for (const double value : series.values) y.include(value);
  }
  for (const Marker& marker : plot.markers) x.include(marker.time_s);
  x.widen(0);
  y.widen(0.05);

  std::string svg = grid(x, y, plot.unit);
  int solid_lines = 0;
  int colour = 0;
  int height = plot.height;
  int legend_x = plot.width;
  for (const Series& series : plot.series) {
    if (!series.dashed) colour = solid_lines++;
    if (series.colour >= 0) colour = series.colour;
    svg += "\n" + stroke(path_data(series, x, y), colour, series.dashed);
    if (series.name.empty()) continue;
    const int width = 44 + static_cast<int>(series.name.size()) * letter_width;
    if (legend_x + width > plot.width) {
      legend_x = left;
      height += line_height;
    }
    svg += stroke(fmt::format("M{} {}h18", legend_x, height - 9), colour, series.dashed) +
           label(legend_x + 24, height - 5, "start", series.name);
    legend_x += width;
  }
  return fmt::format(R"(<svg role="img" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
                     R"(font-size="12" font-family="sans-serif" fill="#3b4452">{2}{3}</svg>)"
                     "\n",
                     plot.width, height, svg, markers(plot.markers, x, y));
}

}  // namespace zonetwin::sim
