#include "thermal_model/fit/fit.hpp"

#include <algorithm>

#include "tests/support/catch.hpp"
#include "tests/thermal_model/fit/machine.hpp"
#include "thermal_model/fit/dynamics.hpp"
#include "thermal_model/fit/replay.hpp"

using namespace zonetwin::thermal;

namespace {

void check_dynamics(const PlantSpec& fitted, const PlantSpec& truth) {
  const std::vector<double> at_c(truth.loads.size(), 150);
  const std::vector<zonetwin::thermal::Response> found = responses(fitted, at_c);
  const std::vector<zonetwin::thermal::Response> real = responses(truth, at_c);
  for (std::size_t i = 0; i < real.size(); ++i) {
    CHECK(found[i].gain_k_per_pct == Approx(real[i].gain_k_per_pct).epsilon(0.05));
    CHECK(found[i].time_constant_s == Approx(real[i].time_constant_s).epsilon(0.05));
  }
  CHECK(dominant_time_constant_s(fitted, at_c) ==
        Approx(dominant_time_constant_s(truth, at_c)).epsilon(0.05));
}

double worst_k(const PlantSpec& plant, const Recording& log) {
  return std::ranges::max(replay(plant, log).rmse_k);
}

}  // namespace

TEST_CASE("a fit recovers an extruder from a noisy log") {
  // Past 16 zones, far-apart unknowns share their runs of the network.
  const PlantSpec truth = known_extruder(GENERATE(8, 20));
  const Recording log = log_of(truth, random_steps);
  const Fit fit = fit_plant(log, {});
  check_dynamics(fit.plant, truth);
  CHECK(worst_k(fit.plant, log) < 0.23);
  CHECK(fit.plant.couplings.size() == truth.couplings.size());
  CHECK(fit.plant.loads[0].body.supply_sag_per_w == 0);
  CHECK(std::ranges::max(fit.gain_uncertainty) < 0.05);
}

TEST_CASE("a fit takes a closed loop that cools and starts warm") {
  const PlantSpec truth = known_extruder(3);
  const auto proportional = [](int zone, double time_s, double reading_c) {
    const double setpoint_c = 140 + 100 * random_steps(zone, time_s / 2, 0);
    return std::clamp((setpoint_c - reading_c) / 20, -1.0, 1.0);
  };
  const Recording log = log_of(truth, proportional, 600);
  const Fit fit =
      fit_plant(log, {{truth.loads[0].heater_w, truth.loads[1].heater_w, truth.loads[2].heater_w}});
  check_dynamics(fit.plant, truth);
  CHECK(fit.starts_warm);
  CHECK(worst_k(fit.plant, log) < 0.23);
  CHECK(fit.plant.loads[1].body.cooler_w_per_k == Approx(15).epsilon(0.05));
}

TEST_CASE("a fit finds radiation, and a coupling between the ends of a ring") {
  PlantSpec truth = known_extruder(4);
  truth.couplings.push_back({0, 3, 2});
  truth.loads[0].body.radiation_m2 = 0.2;
  const Fit fit = fit_plant(log_of(truth, random_steps), {});
  check_dynamics(fit.plant, truth);
  const double scale = truth.loads[0].heater_w / assumed_heater_w;
  CHECK(fit.plant.loads[0].body.radiation_m2 * scale == Approx(0.2).epsilon(0.1));
  REQUIRE(fit.plant.couplings.size() == 4);
  CHECK(fit.plant.couplings[1].b == 3);
  CHECK(fit.plant.couplings[1].w_per_k * scale == Approx(2).epsilon(0.05));
}

TEST_CASE("a fit finds a dead time") {
  Recording log = log_of(known_extruder(1), random_steps);
  std::vector<double>& output = log.zones[0].output;
  // The outputs are logged six rows of about 15 s before they act.
  std::shift_left(output.begin(), output.end(), 6);
  CHECK(fit_plant(log, {}).plant.loads[0].body.dead_time_s == Approx(90).margin(15));
}

TEST_CASE("a gap that hides changes of the outputs does not mislead a fit") {
  const PlantSpec truth = known_extruder(2);
  Recording log = log_of(truth, random_steps);
  const auto cut = [](std::vector<double>& rows) {
    rows.erase(rows.begin() + 200, rows.begin() + 300);
  };
  cut(log.time_s);
  for (ZoneRecord& zone : log.zones) {
    cut(zone.output);
    cut(zone.temperature_c);
  }
  const Fit fit = fit_plant(log, {});
  CHECK(fit.gaps_hide_changes);
  check_dynamics(fit.plant, truth);
}

TEST_CASE("another log gives the plant its start, and its ambient if it starts at rest") {
  PlantSpec truth = known_extruder(2);
  const PlantSpec fitted = truth;
  const Recording running = log_of(truth, random_steps, 2000);
  CHECK(started_for(fitted, running, {}).ambient_c == 23);
  CHECK(worst_k(started_for(fitted, running, {}), running) < 0.5);
  truth.ambient_c = 15;
  const Recording resting = log_of(truth, random_steps);
  CHECK(started_for(fitted, resting, {}).ambient_c == Approx(15).margin(0.4));
  CHECK(worst_k(started_for(fitted, resting, {}), resting) < 0.5);
  CHECK(started_for(fitted, resting, 17).ambient_c == 17);
}

TEST_CASE("gains and time constants are those of the heat balance") {
  // Two like masses of 1000 J/K that lose 1 W/K and share 2 W/K have modes of 1000 s and 200 s.
  const LoadSpec load{{.heater_j_per_k = 100, .mass_j_per_k = 900, .loss_w_per_k = 1}, 500};
  const PlantSpec plant{.loads = {load, load}, .couplings = {{0, 1, 2}}};
  const std::vector<double> at_c{100, 100};
  CHECK(dominant_time_constant_s(plant, at_c) == Approx(1000));
  CHECK(responses(plant, at_c)[0].gain_k_per_pct == Approx(5 * (0.5 + 0.1)));
  CHECK(responses(plant, at_c)[0].time_constant_s == Approx((0.5 * 1000 + 0.1 * 200) / 0.6));
}

TEST_CASE("suggested settings follow the SIMC rule") {
  // 0.5 K/s behind 30 s of delay: a band of 0.5 × 2 × 30 K, and a reset time of 8 × 30 s.
  const LoadSpec load{
      {.heater_j_per_k = 1e-6, .mass_j_per_k = 1000, .sensor_lag_s = 1e-6, .dead_time_s = 29}, 500};
  const PidSettings settings = suggest_pid(load, {5, 5000}, 100.1);
  CHECK(settings.xph_pct == 30);
  CHECK(settings.tnh_s == 240);
  CHECK(settings.tvh_s == 0);
}
