// The loops over arrays give the same bits as the plain way that they stand for.
#include <fmt/core.h>

#include "sim/rail/device/models.hpp"
#include "tests/support/property.hpp"
#include "tests/support/rigs.hpp"

namespace zonetwin::test {

TEST_CASE("a plant's sensors give what each would give on its own") {
  for_all("sensors", [] {
    const int count = any_in(1, 140);
    std::vector<double> tips_c(count, 20);
    std::vector<thermal::Sensor> alone;
    std::vector<int> hosts;
    thermal::Sensors together;
    for (int load = 0; load < count; ++load) {
      const thermal::SensorSpec spec{.kind = static_cast<thermal::SensorKind>(any_in(0, 3)),
                                     .offset_k = any_in(-2, 2) * 0.7};
      hosts.push_back(any_in(0, 5) == 0 ? any_in(0, count - 1) : load);
      together.add(alone.emplace_back(spec, false, thermal::Random(1, load), 20), hosts.back(),
                   tips_c);
    }
    thermal::Random random(any_in(0, 1000));
    for (int tick = 0; tick < 8; ++tick) {
      for (double& tip_c : tips_c) tip_c = 1700 * random.uniform() - 250;
      together.step(tips_c, 0.1);
      for (int load = 0; load < count; ++load)
        RC_ASSERT(together.signals()[load].value ==
                  alone[load].sense(tips_c[hosts[load]], 0.1).value);
      const int struck = any_in(0, std::min(count - 1, 2));
      const thermal::SensorFaults faults{.broken = any_in(0, 3) == 0, .stuck = any_in(0, 1) == 0};
      together.set_faults(struck, faults, tips_c);
      alone[struck].set_faults(faults);
      alone[struck].sense(tips_c[hosts[struck]], 0);
    }
  });
}

TEST_CASE("a chain of couplings conducts as the same couplings in a list do") {
  for_all("chains", [] {
    const std::vector<thermal::Body> bodies(any_in(3, 40), thermal::presets[1].body);
    std::vector<thermal::Coupling> couplings;
    std::vector<double> heater_w;
    for (int body = 0; body < std::ssize(bodies); ++body) {
      heater_w.push_back(any_in(0, 3000));
      if (body > 0 && any_in(0, 4) > 0) couplings.push_back({body - 1, body, 1.0 * any_in(1, 900)});
    }
    thermal::Network chain(bodies, couplings, 20, 0.1);
    couplings.push_back({0, 2, 0});
    thermal::Network list(bodies, couplings, 20, 0.1);
    const std::vector<double> no_cooling(bodies.size());
    for (int tick = 0; tick < 30; ++tick) {
      chain.step(heater_w, no_cooling);
      list.step(heater_w, no_cooling);
    }
    RC_ASSERT(std::ranges::equal(chain.mass_c(), list.mass_c()));
  });
}

// A loop that is skipped while no zone needs it must not be missed by a zone that does.
TEST_CASE("a zone does the same wherever it stands, and whatever the others are set to") {
  const auto twin_of = [](int zones) {
    const sim::Document rail(
        fmt::format(R"({{"devices": [{{"name": "o", "model": "fp1600", "zones": {},
        "parameters": {{"ENA": 1}}, "zone_parameters": {{"*": {{"MOD": 2, "SET": 250}}}}}}],
        "plant": {{"coupling_w_per_k": 0, "loads": {{"*": {{"mass_j_per_k": 20}}}}}}}})",
                    zones),
        "rail");
    return sim::Twin(std::make_shared<const sim::Rail>(sim::read_rail(rail.root())), 1);
  };
  const sim::Twin one = twin_of(1);
  const sim::Twin many = twin_of(19);
  const auto set_at_random = [](std::initializer_list<std::pair<sim::Twin*, int>> zones) {
    constexpr std::array names{"SET", "MOD", "XPH", "YMI", "YST",
                               "DIA", "ITO", "HI_", "RP+", "DEV"};
    const core::Parameter& row =
        *sim::find_model("fp1600").find(core::Scope::zone, names[any_in(0, names.size() - 1)]);
    const int raw =
        std::array{row.limits.min, std::min(any_in(1, 300), row.limits.max)}[any_in(0, 1)];
    for (const auto& [twin, zone] : zones) twin->device(0).write(zone, row, raw);
  };
  for_all("zones", [&] {
    sim::Twin alone = one;
    sim::Twin among = many;
    const int place = any_in(0, 18);
    for (int change = 0; change < 8; ++change) {
      set_at_random({{&alone, 0}, {&among, place}});
      set_at_random({{&among, (place + any_in(1, 18)) % 19}});
      for (int tick = 0; tick < 15; ++tick) {
        alone.step();
        among.step();
      }
      RC_ASSERT(alone.plant().energy_j(0) == among.plant().energy_j(place));
      RC_ASSERT(alone.plant().temperature_c(0) == among.plant().temperature_c(place));
      RC_ASSERT(alone.devices()[0].zone(0).alarms() == among.devices()[0].zone(place).alarms());
    }
  });
}

}  // namespace zonetwin::test
