// The cost of one zone for one tick: the twin as `zonetwin run` plays it, beside a bare loop.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/steps/player.hpp"

namespace {

using namespace zonetwin::sim;

constexpr int zones = 120;

struct BareZone {
  double heater_c = 20;
  double mass_c = 20;
  double sensor_c = 20;
  double last_c = 20;
  double integral = 0;
  double slope = 0;
};

// A PID and three thermal nodes for each zone, and nothing else.
void bare_loop(benchmark::State& state) {
  constexpr double step_s = 0.1;
  std::vector<BareZone> all(zones);
  for ([[maybe_unused]] auto tick : state) {
    for (BareZone& zone : all) {
      const double error = 200 - zone.sensor_c;
      zone.slope += 0.025 * ((zone.sensor_c - zone.last_c) * (1 / step_s) - zone.slope) + 1e-100;
      zone.last_c = zone.sensor_c;
      const double sum = 4 * (error + zone.integral - 20 * zone.slope);
      const double output = std::clamp(sum, 0.0, 100.0);
      if (output == sum) zone.integral += error * (step_s / 80);
      const double flow_w = 5 * (zone.heater_c - zone.mass_c);
      zone.heater_c += (4 * output - flow_w) * (step_s / 30);
      zone.mass_c += (flow_w - 0.4 * (zone.mass_c - 20)) * (step_s / 450);
      zone.sensor_c += (zone.mass_c - zone.sensor_c) * (step_s / 4);
    }
    benchmark::DoNotOptimize(all.data());
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * zones);
}

// With a condition on every zone, which is checked in every tick.
void twin(benchmark::State& state, const char* further_settings) {
  const auto document = std::make_shared<const Document>(
      fmt::format(R"({{"rail": {{"devices": [{{"name": "oven", "model": "fp1600", "zones": {},
                         "parameters": {{"ENA": 1}}, "zone_parameters": {{"*": {{"MOD": 2, "SET": 2000{}}}}}}}]}},
                       "steps": [{{"hold": {{"oven/zone/*/actual_c": {{"max": 250}}}}, "for": "3000d"}}]}})",
                  zones, further_settings),
      "benchmark");
  Scenario scenario = load_scenario(cases_of(document).front(), {});
  Player player(std::move(scenario.script), scenario.bench);
  for ([[maybe_unused]] auto tick : state) {
    if (player.advance()) state.SkipWithError("the condition failed");
    scenario.bench.tick();
  }
  state.SetItemsProcessed(state.iterations() * zones);
}

BENCHMARK(bare_loop);
BENCHMARK_CAPTURE(twin, plain, "");
// Current monitoring, the plausibility check and cooling.
BENCHMARK_CAPTURE(twin, supervised, R"(, "I_W": 17, "ITO": 20, "DIA": 120, "YMI": -100)");

}  // namespace

BENCHMARK_MAIN();
