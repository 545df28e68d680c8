#include "sim/commands/fit/plant_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/io/csv/words.hpp"
#include "sim/rail/load_reader.hpp"
#include "sim/rail/process_reader.hpp"

namespace zonetwin::sim {
namespace {

constexpr double max_coupling_w_per_k = 1e9;

double rounded(double value) { return std::stod(fmt::format("{:.6g}", value)); }

Json process_json(const thermal::ProcessInput& input) {
  Json json{
      {"initial", rounded(input.initial)}, {"max", rounded(input.max)}, {"loads", Json::object()}};
  for (const thermal::ProcessEffect& effect : input.effects) {
    for (const auto& [key, value] :
         {std::pair("loss_w_per_k", effect.loss_w_per_k), std::pair("heat_w", effect.heat_w),
          std::pair("flow_w_per_k", effect.flow_w_per_k)}) {
      if (value > 0)
        json["loads"][std::to_string(effect.body + 1)][key] =
            rounded(std::min(value, most_process_effect));
    }
    if (effect.flow_w_per_k > 0 && effect.flow_from)
      json["loads"][std::to_string(effect.body + 1)]["flow_from"] = *effect.flow_from + 1;
  }
  return json;
}

}  // namespace

void name_process_inputs(thermal::PlantSpec& plant, const std::vector<std::string>& columns) {
  constexpr std::size_t longest = 40;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    std::string_view column = columns[i];
    std::string name;
    if (column.starts_with("process/")) column.remove_prefix(process_root.size() + 1);
    for (const std::string& word : words_of(column.substr(0, column.find_first_of("([", 1)))) {
      if (word != "%" && name.size() + word.size() < longest)
        name += (name.empty() ? "" : "_") + word;
    }
    if (name.empty()) name = "input";
    while (find_named(plant.process, name) != nullptr) name += fmt::format("_{}", i + 1);
    plant.process[i].name = name;
  }
}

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
  for (const thermal::ProcessInput& input : plant.process)
    file["process"][input.name] = process_json(input);
  return to_text(file, 2) + "\n";
}

}  // namespace zonetwin::sim
