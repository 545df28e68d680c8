#include "thermal_model/equipment/sensor.hpp"

#include <cmath>

#include "tests/support/catch.hpp"

using namespace zonetwin::thermal;

TEST_CASE("Thermocouples follow the ITS-90 tables") {
  const auto [temperature_c, j_mv, k_mv] =
      GENERATE(table<double, double, double>({{-100, -4.633, -3.554},
                                              {100, 5.269, 4.096},
                                              {200, 10.779, 8.138},
                                              {300, 16.327, 12.209},
                                              {400, 21.848, 16.397},
                                              {1000, 57.953, 41.276}}));
  CHECK(type_j_curve().at(temperature_c) == Approx(j_mv).margin(0.0006));
  CHECK(type_k_curve().at(temperature_c) == Approx(k_mv).margin(0.0006));
}

TEST_CASE("A NaN reads as the bottom of a curve") {
  CHECK(type_j_curve().at(std::nan("")) == Approx(-7.890).margin(0.001));
}

TEST_CASE("A Pt100 follows IEC 60751, and its leads count unless sense wires cancel them") {
  CHECK(pt100_ohm(-100) == Approx(60.26).margin(0.005));
  CHECK(pt100_ohm(100) == Approx(138.51).margin(0.005));
  CHECK(pt100_ohm(400) == Approx(247.09).margin(0.005));
  const auto ohm = [](int wires, bool sense_terminals) {
    const SensorSpec spec{.kind = SensorKind::pt100, .lead_ohm = 2, .wires = wires};
    return Sensor(spec, sense_terminals, Random(), 20).sense(0, 0).value;
  };
  CHECK(ohm(2, true) == Approx(102));
  CHECK(ohm(4, false) == Approx(102));
  CHECK(ohm(4, true) == Approx(100));
}

TEST_CASE("A thermocouple's faults change its voltage as they would on a wire") {
  Sensor sensor({}, false, Random(), 100);
  CHECK(sensor.sense(200, 0).value == Approx(10.779 - 5.269).margin(0.001));
  sensor.set_faults({.reversed = true});
  CHECK(sensor.sense(200, 0).value == Approx(5.269 - 10.779).margin(0.001));
  sensor.set_faults({.short_at_c = 300});
  CHECK(sensor.sense(200, 0).value == Approx(16.327 - 5.269).margin(0.001));
  sensor.set_faults({.broken = true});
  CHECK(sensor.sense(200, 0).quantity == Quantity::open);
}
