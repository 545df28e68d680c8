#include <fmt/core.h>

#include "sim/rail/load_reader.hpp"
#include "sim/values/leaves.hpp"

namespace zonetwin::sim {
namespace {

using T = ValueType;

constexpr int every = -1;

// `detail` is a phase, or `every`.
double mains_power_w(const Twin& twin, const Value& at) {
  double sum_w = 0;
  for (int load = 0; load < twin.plant().loads(); ++load) {
    if (at.detail == every || twin.rail().plant.loads[load].phase == at.detail)
      sum_w += twin.plant().power_w(load);
  }
  return sum_w;
}

double mains_energy_j(const Twin& twin, const Value& /*at*/) {
  double sum_j = 0;
  for (int load = 0; load < twin.plant().loads(); ++load)
    sum_j += twin.plant().circuit(load).energy_j;
  return sum_j;
}

// `detail` is a kind, or `every`.
double finding_count(const Twin& twin, const Value& at) {
  std::int64_t count = 0;
  for (const Finding& finding : twin.findings().list()) {
    if (at.detail == every || static_cast<int>(finding.kind) == at.detail) count += finding.count;
  }
  return static_cast<double>(count);
}

#define IN_MAINS(...) \
  WRITES(thermal::Mains mains = twin.plant().mains(); __VA_ARGS__; twin.set_mains(mains))

}  // namespace

Leaves load_leaves() {
  return {
      settable(leaf("temperature_c", T::real, READS(twin.plant().temperature_c(at.owner))),
               coldest_c, hottest_c, WRITES(twin.set_temperature_c(at.owner, value))),
      leaf("power_w", T::real, READS(twin.plant().power_w(at.owner))),
      leaf("energy_j", T::real, READS(twin.plant().circuit(at.owner).energy_j)),
      leaf("cooling_pct", T::real, READS(100 * twin.plant().cooler_share(at.owner))),
      leaf("switch_count", T::integer, READS(twin.plant().circuit(at.owner).switch_count)),
  };
}

Leaves world_leaves(const Rail& rail) {
  Leaves leaves{
      leaf("time_s", T::real, READS(to_seconds(twin.now()))),
      settable(leaf("ambient_c", T::real, READS(twin.plant().network().ambient_c())), coldest_c,
               hottest_c, WRITES(twin.set_ambient_c(value))),
      leaf("mains/power_w", T::real, mains_power_w, every),
      leaf("mains/peak_power_w", T::real, READS(twin.plant().peak_power_w())),
      leaf("mains/energy_j", T::real, mains_energy_j),
      settable(leaf("mains/frequency_hz", T::real, READS(twin.plant().mains().frequency_hz)), 1,
               999, IN_MAINS(mains.frequency_hz = value)),
  };
  for (int phase = 0; phase < 3; ++phase) {
    leaves.push_back(
        settable(leaf(fmt::format("mains/l{}/voltage_v", phase + 1), T::real,
                      READS(twin.plant().mains().phases[at.detail].voltage_v()), phase),
                 0, 1000, IN_MAINS(mains.phases[at.detail].supply_v = value)));
    leaves.push_back(
        leaf(fmt::format("mains/l{}/power_w", phase + 1), T::real, mains_power_w, phase));
  }
  for (int i = 0; i < static_cast<int>(rail.endpoints.size()); ++i) {
    if (!rail.endpoints[i].station) continue;
    leaves.push_back(leaf(fmt::format("endpoint/{}/requests", rail.endpoints[i].name), T::integer,
                          READS(static_cast<double>(twin.request_count(at.detail))), i));
  }
  leaves.push_back(leaf("findings/count", T::integer, finding_count, every));
  for (int kind = 0; kind < static_cast<int>(bus::mistake_names.size()); ++kind) {
    leaves.push_back(leaf(fmt::format("findings/{}", bus::mistake_names[kind]), T::integer,
                          finding_count, kind));
  }
  return leaves;
}

}  // namespace zonetwin::sim
