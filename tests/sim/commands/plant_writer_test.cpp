#include "sim/commands/fit/plant_writer.hpp"

#include "sim/rail/plant_reader.hpp"
#include "tests/support/catch.hpp"

using namespace zonetwin;

TEST_CASE("a written plant reads back, within the limits and without the preset") {
  thermal::PlantSpec plant{.ambient_c = 17.5, .couplings = {{0, 2, 0.25}}};
  plant.loads.assign(3, {.body = {.mass_j_per_k = 1e12, .supply_sag_per_w = 1e-4, .initial_w = 7},
                         .heater_w = 1234.5678,
                         .sensor = {.offset_k = -0.5}});
  const sim::Document file(sim::plant_file_text(plant, "a \"test\""), "plant.json");
  const thermal::PlantSpec read = sim::read_plant_file(file.root());
  CHECK(read.ambient_c == 17.5);
  REQUIRE(read.couplings.size() == 1);
  CHECK(read.couplings[0].b == 2);
  const thermal::LoadSpec& load = read.loads.at(2);
  CHECK(load.heater_w == 1234.57);
  CHECK(load.sensor.offset_k == -0.5);
  CHECK(load.body.mass_j_per_k == 1e9);
  CHECK(load.body.cooler_w_per_k == 0);
  CHECK(load.body.supply_sag_per_w == 1e-4);
  CHECK(load.body.initial_c == 20);
  CHECK(load.body.initial_w == 7);
}
