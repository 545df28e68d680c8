// The core allocates nothing, and no accepted plant or fault makes a value infinite or NaN.
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <new>

#include "sim/rail/load_reader.hpp"
#include "tests/support/property.hpp"
#include "tests/support/rigs.hpp"

namespace {
thread_local long allocations = 0;
}

#ifdef ZONETWIN_SANITIZE
// ASan has its own operators, and calls this from them.
extern "C" void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*size*/) {
  ++allocations;
}
#else
// These replace the operators for the whole test program. The other forms call them.
void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(std::max<std::size_t>(size, 1))) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
#endif

namespace zonetwin::test {
namespace {

// An end of the range, or a value of any magnitude within it.
double extreme_in(double min, double max) {
  const int way = any_in(0, 2);
  return way == 0 ? min : way == 1 ? max : std::max(min, max * std::pow(10, -any_in(1, 12)));
}

// A load whose every value is `value`, as far as the reader's own limits let it be.
std::vector<std::pair<std::string, double>> clamped_load(double value) {
  thermal::LoadSpec load{.heater_w = value, .sensor = {.offset_k = value}};
  std::array<double, sizeof(thermal::Body) / sizeof(double)> members;
  members.fill(value);
  load.body = std::bit_cast<thermal::Body>(members);
  return sim::thermal_values(load);
}

std::string extreme_load() {
  static const auto lowest = clamped_load(-1e300);
  static const auto highest = clamped_load(1e300);
  std::vector<std::string> members{fmt::format("\"rated_v\": {}", extreme_in(1, 1000))};
  for (std::size_t i = 0; i < lowest.size(); ++i) {
    const auto& [key, min] = lowest[i];
    if (any_in(0, 1) == 0)
      members.push_back(fmt::format("\"{}\": {}", key, extreme_in(min, highest[i].second)));
  }
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

}  // namespace

TEST_CASE("the core allocates nothing after construction") {
  for (const core::Profile& model : core::profiles()) {
    CAPTURE(model.name);
    const long at_start = allocations;
    core::Controller device = starter_rail(model).devices.front().controller;
    REQUIRE(allocations > at_start);
    std::mt19937 random(1);
    core::Inputs inputs;
    core::Outputs outputs{};
    core::Cabinet cabinet = device.cabinet();
    cabinet.phase_v.fill(230);

    const long before = allocations;
    device.power_on(inputs);
    for (int tick = 0; tick < 5000; ++tick) {
      // Sensors that warm up and then break, while every row and command is written and read.
      const auto quantity = tick % 500 < 450 ? core::Quantity::millivolt : core::Quantity::open;
      inputs.analog.fill({tick % 500 / 40.0, quantity});
      const core::Parameter& row = write_at_random(device, random);
      device.query(0, row);
      device.step(inputs, outputs);
      if (tick % 700 != 0) continue;
      cabinet.modules[0].missing = !cabinet.modules[0].missing;
      device.set_cabinet(cabinet);
      device.power_off();
      device.power_on(inputs);
    }
    const long during = allocations - before;
    CHECK(during == 0);
  }
}

TEST_CASE("any accepted plant, with any faults, leaves all values finite") {
  for_all("finite", [] {
    const std::string text = fmt::format(
        R"({{"devices": [{{"name": "oven", "model": "fp1600", "zones": 3,
          "parameters": {{"ENA": 1, "VOL": 230}},
          "zone_parameters": {{"1": {{"MOD": 1, "YST": 100}}, "2-3": {{"MOD": 2, "SET": 2000, "YMI": -100}}}}}}],
        "plant": {{"ambient_c": {}, "coupling_w_per_k": {}, "mains": {{"voltage_v": {}, "hum_k": {}}},
          "loads": {{"1": {}, "2": {}, "3": {}}}}}}})",
        extreme_in(sim::coldest_c, sim::hottest_c), extreme_in(0, 1e9), extreme_in(1, 1000),
        extreme_in(0, 1000), extreme_load(), extreme_load(), extreme_load());
    RC_LOG() << text << "\n";
    std::shared_ptr<const sim::Rail> rail;
    try {
      rail = std::make_shared<const sim::Rail>(read_rail(sim::Document(text, "rail").root()));
    } catch (const sim::InputError& error) {
      RC_DISCARD(error.what());
    }
    sim::Twin twin(rail, 1);
    const std::vector<sim::Value> values = find_values(twin, "");
    for (int round = 0; round < 6; ++round) {
      for (int tick = 0; tick < 300; ++tick) twin.step();
      RC_ASSERT(first_non_finite(twin, values).value_or("") == "");
      const sim::FaultKind& kind = sim::fault_kinds()[any_in(0, sim::fault_kinds().size() - 1)];
      if (kind.site != sim::SiteKind::load && kind.site != sim::SiteKind::phase) continue;
      sim::Fault fault = make_fault(kind, {kind.site, any_in(0, 2)});
      for (std::size_t i = 0; i < kind.settings.size(); ++i)
        fault.settings[i] = extreme_in(kind.settings[i].min, kind.settings[i].max);
      RC_LOG() << kind.name << " " << fault.settings[0].value_or(0) << "\n";
      twin.inject(fault);
    }
  });
}

TEST_CASE("radiation does not run away from a start below absolute zero") {
  const sim::Document rail(R"({"devices": [{"name": "oven", "model": "fp08"}], "plant": {"loads":
    {"1": {"heater_j_per_k": 1e9, "initial_rise_k_per_s": 1000, "radiation_m2": 1}}}})",
                           "rail");
  sim::Twin twin(std::make_shared<const sim::Rail>(read_rail(rail.root())), 1);
  for (int tick = 0; tick < 100; ++tick) twin.step();
  CHECK(std::isfinite(twin.plant().temperature_c(0)));
}

}  // namespace zonetwin::test
