#include "sim/commands/run/report/html_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/io/html/html.hpp"

namespace zonetwin::sim {
namespace {

// Once for all cases that pass, and once for all that fail.
constexpr std::size_t plot_bytes = std::size_t{8} << 20U;
constexpr std::size_t least_failure_bytes = std::size_t{128} << 10U;
constexpr std::size_t most_passes_unfolded = 3;
constexpr std::size_t most_warnings = 20;

std::string verdict(const CaseResult& result) {
  return result.passed()  ? R"(<b class="passed">PASS</b>)"
         : result.failure ? R"(<b class="failed">FAIL</b>)"
                          : R"(<b class="failed">ERROR</b>)";
}

std::string duration(Ticks ticks) {
  const double seconds = to_seconds(ticks);
  return seconds >= 7200  ? fmt::format("{:.1f} h", seconds / 3600)
         : seconds >= 120 ? fmt::format("{:.1f} min", seconds / 60)
                          : fmt::format("{:.1f} s", seconds);
}

std::string table_row(const CaseResult& result, std::size_t number) {
  return fmt::format(R"(<tr><td>{}</td><td><a href="#case-{}">{}</a></td><td class="quiet">{}</td>)"
                     "<td style=\"text-align: right; white-space: nowrap\">{}</td></tr>\n",
                     verdict(result), number, escape_html(result.name), escape_html(result.file),
                     result.error.empty() ? duration(result.simulated) : "");
}

std::string section(const CaseResult& result, std::size_t number, bool unfolded) {
  std::string html = fmt::format(
      "<section id=\"case-{}\" style=\"overflow-wrap: anywhere\">\n<h2>{} {}</h2>\n"
      "<p class=\"quiet\">{}</p>\n",
      number, verdict(result), escape_html(result.name), escape_html(result.file));
  if (!result.passed()) {
    html += fmt::format("<pre style=\"white-space: pre-wrap\">{}</pre>\n",
                        escape_html(result.failure ? report(*result.failure) : result.error));
  }
  for (std::size_t i = 0; i < std::min(result.warnings.size(), most_warnings); ++i)
    html += fmt::format("<p class=\"quiet\">Warning: {}</p>\n", escape_html(result.warnings[i]));
  if (result.warnings.size() > most_warnings)
    html += "<p class=\"quiet\">The log has more warnings.</p>\n";
  html += unfolded || result.plots_html.empty()
              ? result.plots_html
              : "<details><summary>Plots</summary>\n" + result.plots_html + "</details>\n";
  return html + "</section>\n";
}

}  // namespace

PlotBudget plot_budget(std::size_t cases) {
  const std::size_t share = plot_bytes / std::max<std::size_t>(cases, 1);
  return {share, std::max(share, least_failure_bytes)};
}

void FailureQuota::apply(CaseResult& result) {
  if (!result.failure) return;
  spent_bytes_ += result.plots_html.size();
  if (spent_bytes_ <= plot_bytes) return;
  result.plots_html =
      "<p class=\"quiet\">The report is full. Run this scenario alone to see its plots.</p>\n";
  result.plots_html.shrink_to_fit();
}

std::string html_report(std::span<const CaseResult> results) {
  std::string rows;
  std::string sections;
  for (const bool passes : {false, true}) {
    for (std::size_t i = 0; i < results.size(); ++i) {
      if (results[i].passed() != passes) continue;
      rows += table_row(results[i], i + 1);
      sections += section(results[i], i + 1, !passes || results.size() <= most_passes_unfolded);
    }
  }
  const std::string table =
      "<table>\n<tr><th>Verdict</th><th>Scenario</th><th>File</th><th>Simulated</th></tr>\n" +
      rows + "</table>\n";
  const auto passed = static_cast<std::size_t>(std::ranges::count_if(results, &CaseResult::passed));
  return html_page(fmt::format("zonetwin: {} passed, {} failed", passed, results.size() - passed),
                   (results.size() > 1 ? table : "") + sections);
}

}  // namespace zonetwin::sim
