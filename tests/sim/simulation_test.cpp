// The library's own refusals. tests/install runs the example, which covers its usual use.
#include "sim/simulation.hpp"

#include "tests/support/catch.hpp"

using zonetwin::sim::InputError;
using zonetwin::sim::Simulation;

TEST_CASE("a simulation refuses bad input, and stays as it was") {
  CHECK_THROWS_AS(Simulation::from_text("{}"), InputError);
  CHECK_THROWS_AS(Simulation::from_file("no-such-rail.json"), InputError);
  Simulation twin = Simulation::from_file("scenarios/rails/fp1600-32-zones.json");
  CHECK_THROWS_WITH(twin.value("oven/zone/*/SET"), CONTAINS("32 values"));
  CHECK_THROWS_WITH(twin.send("modbos", {}), CONTAINS("did you mean"));
  CHECK_THROWS_WITH(twin.send("http", {}), CONTAINS("no bus"));
  CHECK_THROWS_AS(twin.play(R"([{"set": {"oven/ENA": 0}}, {"set": {"oven/ENA": 2}}])"), InputError);
  CHECK(twin.value("oven/ENA") == 1);
}

TEST_CASE("a simulation reports a failed expectation, and goes back to a copy") {
  Simulation twin = Simulation::from_text(R"({"devices": [{"name": "oven", "model": "fp08"}]})");
  const Simulation start = twin;
  const auto verdict = twin.play(R"([{"wait": "2s"}, {"expect": {"time_s": 3}}, {"wait": "5s"}])");
  CHECK_FALSE(verdict.passed);
  CHECK_THAT(verdict.report, CONTAINS("time_s"));
  CHECK(twin.value("time_s") == 2);
  twin = start;
  CHECK(twin.value("time_s") == 0);
}
