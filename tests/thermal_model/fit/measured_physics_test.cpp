// What the network has for the sake of measured machines.
#include "tests/support/catch.hpp"
#include "thermal_model/network/network.hpp"

using namespace zonetwin::thermal;

TEST_CASE("a weak supply costs the same whether pulses overlap or not") {
  const Body body{.heater_j_per_k = 1,
                  .contact_w_per_k = 10,
                  .mass_j_per_k = 99,
                  .supply_sag_per_w = 0.01,
                  .initial_c = 0};
  const int shift = GENERATE(0, 5);
  Network network(std::vector{body, body}, {}, 0, 0.1);
  for (int tick = 0; tick < 10'000; ++tick) {
    network.step(std::vector{tick % 10 < 5 ? 100.0 : 0, (tick + shift) % 10 < 5 ? 100.0 : 0},
                 std::vector{0.0, 0.0});
  }
  // 50 W / (1 + 0.01 × 50 W) for 1000 s, into 100 J/K.
  CHECK(network.mass_c()[0] == Approx(1000 / 3.0).epsilon(0.002));
}

TEST_CASE("a body that starts in mid-run carries on without a transient") {
  const Body body{.heater_j_per_k = 20,
                  .contact_w_per_k = 2,
                  .mass_j_per_k = 80,
                  .sensor_lag_s = 8,
                  .dead_time_s = 3,
                  .initial_c = 100,
                  .initial_w = 50,
                  .initial_rise_k_per_s = 0.5};
  Network network(std::vector{body}, {}, 20, 1);
  for (int time_s = 0; time_s < 20; ++time_s) {
    CHECK(network.sensor_c()[0] == Approx(100 + 0.5 * (time_s - 8)));
    network.step(std::vector{50.0}, std::vector{0.0});
  }
}
