#include "sim/rail/load_reader.hpp"

#include <algorithm>
#include <array>

#include "sim/io/quantities.hpp"

namespace zonetwin::sim {
namespace {

using thermal::LoadSpec;
using thermal::SensorKind;

struct NumberKey {
  std::string_view name;
  double min;
  double max;
  double& (*field)(LoadSpec&);
};

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member's name
#define FIELD(member) [](LoadSpec& load) -> double& { return load.member; }
constexpr std::array<NumberKey, 19> number_keys{{
    {"heater_w", 1e-3, 1e7, FIELD(heater_w)},
    {"heater_j_per_k", 1e-6, 1e9, FIELD(body.heater_j_per_k)},
    {"contact_w_per_k", 1e-6, 1e9, FIELD(body.contact_w_per_k)},
    {"mass_j_per_k", 1e-6, 1e9, FIELD(body.mass_j_per_k)},
    {"loss_w_per_k", 0, 1e9, FIELD(body.loss_w_per_k)},
    {"radiation_m2", 0, 1e4, FIELD(body.radiation_m2)},
    {"cooler_w_per_k", 0, 1e9, FIELD(body.cooler_w_per_k)},
    {"sensor_lag_s", 1e-6, 1e6, FIELD(body.sensor_lag_s)},
    {"dead_time_s", 0, 600, FIELD(body.dead_time_s)},
    {"supply_sag_per_w", 0, 1e4, FIELD(body.supply_sag_per_w)},
    {"initial_c", coldest_c, hottest_c, FIELD(body.initial_c)},
    {"initial_w", 0, 1e7, FIELD(body.initial_w)},
    {"initial_rise_k_per_s", -1000, 1000, FIELD(body.initial_rise_k_per_s)},
    {"sensor_offset_k", -1000, 1000, FIELD(sensor.offset_k)},
    {"rated_v", 1, 1000, FIELD(rated_v)},  // from here on, the keys describe the equipment
    {"sensor_noise_k", 0, 1000, FIELD(sensor.noise_k)},
    {"lead_ohm", 0, 1000, FIELD(sensor.lead_ohm)},
    {"sensor_low_c", coldest_c, hottest_c, FIELD(sensor.low_c)},
    {"sensor_high_c", coldest_c, hottest_c, FIELD(sensor.high_c)},
}};
#undef FIELD

struct NamedSensor {
  std::string_view name;
  SensorKind kind;
};
constexpr std::array<NamedSensor, 7> sensors{{{"J", SensorKind::type_j},
                                              {"K", SensorKind::type_k},
                                              {"pt100", SensorKind::pt100},
                                              {"0-10V", SensorKind::volt_0_10},
                                              {"2-10V", SensorKind::volt_2_10},
                                              {"0-20mA", SensorKind::ma_0_20},
                                              {"4-20mA", SensorKind::ma_4_20}}};

}  // namespace

void read_load(const Node& entry, int loads, LoadSpec& load) {
  Names keys = names_of(number_keys);
  keys.insert(keys.end(), {"phase", "sensor", "wires", "sensor_on", "input", "output",
                           "cooling_output", "transformer", "windings"});
  entry.allow(keys);
  for (const NumberKey& key : number_keys) {
    if (const auto value = entry.find(key.name)) key.field(load) = value->number(key.min, key.max);
  }
  if (const auto phase = entry.find("phase")) load.phase = phase->integer(1, 3) - 1;
  if (const auto kind = entry.find("sensor"))
    load.sensor.kind = kind->choice("sensor", sensors).kind;
  if (const auto wires = entry.find("wires")) load.sensor.wires = wires->integer(2, 4);
  if (const auto host = entry.find("sensor_on")) load.sensor_on = host->integer(1, loads) - 1;
  if (load.sensor.high_c <= load.sensor.low_c)
    entry.fail("sensor_high_c must be above sensor_low_c");
}

TerminalName read_terminal_name(const Node& item) {
  if (!item.is_text()) return {std::nullopt, static_cast<int>(item.integer(0, 9999))};
  const std::vector<std::string_view> parts = split(item.text(), '/');
  const std::optional<int> address = parts.size() <= 2 ? parse_int(parts.back()) : std::nullopt;
  if (!address) item.fail(R"(expected a terminal such as 101, or "oven/101")");
  return {parts.size() == 2 ? std::optional(parts.front()) : std::nullopt, *address};
}

std::vector<std::pair<std::string, double>> thermal_values(LoadSpec load) {
  std::vector<std::pair<std::string, double>> values;
  for (const NumberKey& key : number_keys) {
    if (key.name == "rated_v") break;
    values.emplace_back(key.name, std::clamp(key.field(load), key.min, key.max));
  }
  return values;
}

}  // namespace zonetwin::sim
