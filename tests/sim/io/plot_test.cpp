#include "sim/io/html/plot.hpp"

#include <cmath>
#include <numeric>

#include "sim/io/html/html.hpp"
#include "tests/support/catch.hpp"

using namespace zonetwin::sim;

TEST_CASE("users' text cannot become markup in a report") {
  CHECK(escape_html("<a b=\"c\">&'") == "&lt;a b=&quot;c&quot;&gt;&amp;&#39;");
  const std::vector<double> values{0, 1};
  const std::string svg =
      plot_svg({.unit = "<x>", .series = {{"<x>", values, values}}, .markers = {{0.5, "<x>"}}});
  CHECK_THAT(html_page("<x>", svg + html_table({{"<x>"}, {"<x>"}})), !CONTAINS("<x>"));
}

TEST_CASE("a long series is thinned, and keeps its one peak") {
  std::vector<double> time_s(100'000);
  std::iota(time_s.begin(), time_s.end(), 0);
  std::vector<double> values(time_s.size());
  values[54'321] = 100;
  const std::string svg = plot_svg({.series = {{"", time_s, values}}, .height = 254});
  CHECK(svg.size() < 30'000);
  // The axis spans -5 to 105 over the pixels 230 to 10.
  CHECK_THAT(svg, CONTAINS(" 20.0L"));
}

TEST_CASE("empty, level and broken series give finite plots") {
  const std::vector<double> time_s{0, 1, 2};
  const auto values = GENERATE(std::vector<double>{}, std::vector<double>{5, 5, 5},
                               std::vector<double>{1, NAN, 2}, std::vector<double>{NAN, NAN, NAN});
  const std::string svg = plot_svg({.series = {{"a", time_s, values}}});
  CHECK_THAT(svg, !CONTAINS("nan") && !CONTAINS("inf"));
}
