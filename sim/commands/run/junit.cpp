#include "sim/commands/run/junit.hpp"

#include <fmt/core.h>

#include "sim/io/html/html.hpp"

namespace zonetwin::sim {

std::string junit_xml(std::span<const CaseResult> results) {
  std::string cases;
  int failures = 0;
  int errors = 0;
  double wall_s = 0;
  for (const CaseResult& result : results) {
    wall_s += result.wall_s;
    cases += fmt::format(R"(    <testcase name="{0}" classname="{1}" file="{1}" time="{2:.3f}">)",
                         escape_html(result.name), escape_html(result.file), result.wall_s);
    if (!result.error.empty()) {
      ++errors;
      cases += fmt::format(R"(<error message="{0}">{0}</error>)", escape_html(result.error));
    } else if (result.failure) {
      ++failures;
      cases +=
          fmt::format(R"(<failure message="{}">{}</failure>)",
                      escape_html(summary(*result.failure)), escape_html(report(*result.failure)));
    }
    cases += "</testcase>\n";
  }
  const std::string counts =
      fmt::format(R"(name="zonetwin" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                  results.size(), failures, errors, wall_s);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n{1}  "
      "</testsuite>\n</testsuites>\n",
      counts, cases);
}

}  // namespace zonetwin::sim
