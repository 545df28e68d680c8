#include "sim/commands/file_commands.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include "sim/commands/exit_status.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/io/text_file.hpp"
#include "sim/rail/device/description.hpp"
#include "sim/rail/device/gsd/gsd.hpp"
#include "sim/rail/device/gsdml/gsdml.hpp"
#include "sim/rail/device/models.hpp"
#include "sim/rail/plant_reader.hpp"
#include "sim/rail/starter.hpp"
#include "sim/scenario/discovery.hpp"
#include "sim/scenario/scenario.hpp"

namespace zonetwin::sim {
namespace {

// Gives what the file is.
std::string_view check_file(const std::filesystem::path& file) {
  const auto warn = [](const Rail& rail) {
    for (const std::string& warning : rail.warnings) spdlog::warn("{}", warning);
  };
  const auto document = read_scenario_document(file);
  const Node root = document->root();
  const FileKind kind = kind_of(root);
  if (kind == FileKind::plant) {
    read_plant_file(root);
    return "plant";
  }
  // Without steps or a rail of its own, a file is most likely a rail with a slip in "devices".
  if (kind == FileKind::rail || (!root.find("steps") && !root.find("rail") && !root.find("name"))) {
    warn(read_rail(root));
    return "rail";
  }
  for (const Case& run : cases_of(document)) warn(load_scenario(run, {}).bench.twin().rail());
  return "scenario";
}

int print_or_write(const std::string& text, const std::string& name,
                   const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / name;
  if (!folder.empty()) write_text(file, text);
  fmt::print("{}", folder.empty() ? text : platform::with_slashes(file) + "\n");
  return exit_passed;
}

}  // namespace

std::string model_names() { return fmt::format("{}", fmt::join(names_of(core::profiles()), ", ")); }

int check_files(const std::vector<std::string>& paths) {
  int status = exit_passed;
  for (const std::string& path : paths) {
    const std::vector<std::filesystem::path> files = json_files(path);
    if (files.empty())
      throw InputError(fmt::format("{}: there is no JSON file in this folder", path));
    for (const std::filesystem::path& file : files) {
      try {
        fmt::print("{}: valid {}\n", file.string(), check_file(file));
      } catch (const InputError& error) {
        spdlog::error("{}", error.what());
        status = exit_bad_input;
      }
    }
  }
  return status;
}

int print_starter(const std::string& model, std::optional<int> zones, const std::string& preset) {
  const core::Profile& profile = find_model(model);
  fmt::print("{}", starter_text(profile, zones.value_or(profile.usual_zones), preset));
  return exit_passed;
}

int print_description(const std::string& model, const std::string& format, bool readings,
                      const std::string& folder) {
  const core::Profile& profile = find_model(model);
  if (format == "gsdml" && !readings)
    return print_or_write(gsdml_text(profile), gsdml_file_name(profile), folder);
  if (format == "gsd" && !readings)
    return print_or_write(gsd_text(profile), gsd_file_name(profile), folder);
  if (!folder.empty())
    throw InputError("--out is for --format gsdml and gsd; redirect other formats into a file");
  fmt::print("{}", (readings ? describe_readings : describe_model)(profile, format));
  return exit_passed;
}

}  // namespace zonetwin::sim
