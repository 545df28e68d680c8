// The file loaders. An input is a document without a folder, so it cannot make them open a file.
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "sim/io/text_file.hpp"
#include "sim/rail/device/eeprom_json.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/rail/device/parameter_export.hpp"
#include "sim/rail/plant_reader.hpp"
#include "sim/rail/starter.hpp"
#include "sim/scenario/baseline.hpp"
#include "sim/scenario/discovery.hpp"
#include "sim/scenario/trace.hpp"
#include "tests/fuzz/target.hpp"

namespace zonetwin::fuzz {
namespace {

using namespace sim;

// Larger plants are read but not run: they take long, and go no other way.
constexpr std::size_t most_loads = 40;

std::shared_ptr<const Document> parse(std::string_view input) {
  return std::make_shared<const Document>(decode_text(std::string(input), "input"), "input");
}

Twin run_briefly(Rail rail) {
  Twin twin(std::make_shared<const Rail>(std::move(rail)), 1);
  for (int tick = 0; tick < 30; ++tick) twin.step();
  require_finite(twin);
  return twin;
}

void run_rail(std::string_view input) {
  Rail rail = read_rail(parse(input)->root());
  if (rail.plant.loads.size() <= most_loads) run_briefly(std::move(rail));
}

void run_plant(std::string_view input) {
  const thermal::PlantSpec spec = read_plant_file(parse(input)->root());
  if (spec.loads.size() > most_loads) return;
  thermal::Plant plant(spec, 1);
  const std::vector<thermal::Slots> on(plant.loads(), thermal::all_slots);
  const std::vector<thermal::Slots> off(plant.loads());
  for (int tick = 0; tick < 100; ++tick) plant.step(tick < 60 ? on : off, tick < 40 ? off : on);
  for (int load = 0; load < plant.loads(); ++load) {
    require(std::isfinite(plant.temperature_c(load) + plant.signals()[load].value +
                          plant.energy_j(load)),
            "a load's temperature, signal and energy are finite");
  }
}

void run_scenario(std::string_view input) {
  const std::vector<Case> cases = cases_of(parse(input));
  if (cases.empty()) return;
  const auto rail = std::make_shared<const Rail>(read_scenario_rail(cases.back()));
  if (rail->plant.loads.size() > most_loads) return;
  Scenario scenario = load_scenario(cases.back(), {.rail = rail});
  Player player(std::move(scenario.script), scenario.bench);
  for (int tick = 0; tick < 200 && !player.advance(); ++tick) scenario.bench.tick();
  if (player.failure()) require(!report(*player.failure()).empty(), "a failure is explained");
  require_finite(scenario.bench.twin());
}

const Rail& rail_of(const core::Profile& model) {
  static std::map<std::string_view, Rail> rails;
  if (!rails.contains(model.name)) rails[model.name] = test::starter_rail(model);
  return rails[model.name];
}

void run_state(std::string_view input) {
  const auto document = parse(input);
  Rail rail = rail_of(find_model(document->root().at("model").text()));
  core::Controller& device = rail.devices.front().controller;
  device.load_eeprom(read_eeprom(document->root(), device));
  run_briefly(std::move(rail));
}

// The first byte chooses the model, and the rest is its parameter CSV.
void run_import(std::string_view input) {
  if (input.empty()) return;
  const std::size_t model = static_cast<unsigned char>(input[0]) % core::profiles().size();
  const Json device{{"name", "oven"},
                    {"model", core::profiles()[model].name},
                    {"parameter_file", as_file(input.substr(1)).string()}};
  const Json text{{"devices", Json::array({device})}};
  Rail rail = read_rail(Document(to_text(text), "rail", ".").root());
  if (rail.plant.loads.size() <= most_loads) run_briefly(std::move(rail));
}

Seeds import_seeds() {
  Seeds seeds;
  for (const core::Profile& model : core::profiles()) {
    seeds.push_back(static_cast<char>(seeds.size()) +
                    export_parameters(rail_of(model).devices.front().controller));
  }
  seeds.push_back(
      '\0' + std::string("Parameter;Value\r\nKAN;2\r\nParameter;Zone 1;Zone 2\r\nAIN;203;0\r\n"));
  return seeds;
}

const Twin& traced_twin() {
  static const Twin twin(std::make_shared<const Rail>(default_rail()), 1);
  return twin;
}

// These two readers open a file, but none that it names.
void run_recorded(std::string_view input) {
  static const TraceSpec trace{find_values(traced_twin(), "load/1-2/temperature_c")};
  if (input.starts_with('{')) {
    read_scenario_document(as_file(input));
    return;
  }
  for (const std::vector<double>& row : read_baseline_rows(as_file(input), trace)) {
    require(
        row.size() == 3 && std::isfinite(row[0]) && std::isfinite(row[1]) && std::isfinite(row[2]),
        "a baseline's row is whole and finite");
  }
}

Seeds recorded_seeds() {
  return {"time_s,load/1/temperature_c,load/2/temperature_c\n0,20,20\n1,20.5,2e1\n",
          scenario_heading(traced_twin().rail(), recording_name, 1, "recording.json") +
              "\n{\"wait\": \"1s\"},\n{\"wait\": \"2"};
}

// Makes a shipped file stand alone, and cuts its waits so that the later steps are played too.
void make_seed(Json& value) {
  if (!value.is_structured()) return;
  if (value.is_object()) {
    for (const char* key : {"file", "link", "baseline", "description", "$schema"}) value.erase(key);
    for (const char* key : {"wait", "for", "within"}) {
      if (value.contains(key)) value[key] = "1s";
    }
  }
  for (Json& child : value) make_seed(child);
}

// The files of a kind, and those that stand inside the others.
Seeds shipped(FileKind kind) {
  std::set<std::string> seeds;
  for (const char* folder : {"scenarios", "tests/fuzz/seeds"}) {
    for (const std::filesystem::path& file : json_files(folder)) {
      const auto document = Document::read(file);
      Json root = document->root().json();
      if (const auto rail = document->root().find("rail"); rail && rail->is_text()) {
        if (!exists(rail->file())) continue;  // a matrix makes its name
        root["rail"] = Document::read(rail->file())->root().json();
      }
      make_seed(root);
      if (kind != FileKind::scenario && root.contains("rail")) root = Json(root["rail"]);
      if (kind == FileKind::plant && root.contains("plant")) root = Json(root["plant"]);
      if (root.is_object() && kind_of({*document, root}) == kind) seeds.insert(to_text(root));
    }
  }
  return {seeds.begin(), seeds.end()};
}

Seeds state_seeds() {
  Seeds seeds;
  for (const core::Profile& model : core::profiles())
    seeds.push_back(eeprom_text(rail_of(model).devices.front().controller));
  return seeds;
}

}  // namespace

std::vector<Target> file_targets() {
  return {{"rail", 600, run_rail, [] { return shipped(FileKind::rail); }, true},
          {"plant", 1000, run_plant, [] { return shipped(FileKind::plant); }, true},
          {"scenario", 600, run_scenario, [] { return shipped(FileKind::scenario); }, true},
          {"state", 100, run_state, state_seeds, true},
          {"import", 100, run_import, import_seeds},
          {"recorded", 2000, run_recorded, recorded_seeds}};
}

}  // namespace zonetwin::fuzz
