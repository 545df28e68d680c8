#include "sim/commands/fit/plant_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/rail/load_reader.hpp"

namespace zonetwin::sim {
namespace {

constexpr double max_coupling_w_per_k = 1e9;

double rounded(double value) { return std::stod(fmt::format("{:.6g}", value)); }

}  // namespace

std::string plant_file_text(const thermal::PlantSpec& plant, std::string_view description) {
  Json file{{"format", 1},
            {"description", description},
            {"ambient_c", rounded(std::clamp(plant.ambient_c, coldest_c, hottest_c))},
            {"coupling_w_per_k", 0}};
  for (std::size_t i = 0; i < plant.loads.size(); ++i) {
    Json& load = file["loads"][std::to_string(i + 1)];
    for (const auto& [key, value] : thermal_values(plant.loads[i])) load[key] = rounded(value);
  }
  file["couplings"] = Json::array();
  for (const auto& [a, b, w_per_k] : plant.couplings) {
    file["couplings"].push_back({{"between", {a + 1, b + 1}},
                                 {"w_per_k", rounded(std::min(w_per_k, max_coupling_w_per_k))}});
  }
  return to_text(file, 2) + "\n";
}

}  // namespace zonetwin::sim
