// The command line: flags in, one call per command. The only file that includes CLI11.
#include <CLI/CLI.hpp>
#include <cstdio>
#include <exception>
#include <memory>

#include "sim/cli/exit_status.hpp"
#include "sim/fit/fit_command.hpp"

namespace zonetwin::sim {
namespace {

void add_fit(CLI::App& app, int& status) {
  const auto options = std::make_shared<FitOptions>();
  LogOptions& columns = options->columns;
  CLI::App* fit = app.add_subcommand("fit", "Fit a plant to a measured log");
  const auto add_list = [fit](const char* name, auto& values, const char* help) {
    fit->add_option(name, values, help)->delimiter(',')->allow_extra_args(false);
  };
  fit->add_option("log", options->log, "CSV of time, outputs and temperatures")->required();
  fit->add_option("--time", columns.time, "The time column, by name or number");
  add_list("--output", columns.outputs, "The output columns in percent, one per zone; none skips");
  add_list("--temperature", columns.temperatures, "The temperature columns, one per zone");
  fit->add_option("--time-unit", columns.time_unit, "ms, s, min, h or d");
  fit->add_option("--temperature-unit", columns.temperature_unit, "C, F, K or 0.1C");
  fit->add_option("--output-full", columns.output_full, "The output value that means 100 %");
  fit->add_option("--decimal", columns.decimal, "point or comma, where the log leaves it open");
  add_list("--heater-w", options->heater_w, "The heaters' rating: one for all, or one per zone");
  fit->add_option("--ambient", options->ambient_c, "The ambient in Celsius, if it is known");
  fit->add_option("--validate", options->validate, "A second log to predict");
  fit->add_option("--validate-ambient", options->validate_ambient_c, "The second log's ambient");
  fit->add_option("--ref", options->ref_k, "The controller's REF, for XPH")->capture_default_str();
  fit->add_option("--out", options->out, "Write the plant file");
  fit->add_option("--report", options->report, "Write an HTML report");
  fit->add_flag("--json", options->json, "Print the result as JSON");
  fit->callback([options, &status] { status = run_fit(*options); });
}

int run_program(int argc, char** argv) {
  CLI::App app("A digital twin of multi-zone temperature controllers", "zonetwin");
  app.require_subcommand(1);
  int status = exit_passed;
  add_fit(app, status);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_passed : exit_bad_input;
  }
  return status;
}

}  // namespace
}  // namespace zonetwin::sim

int main(int argc, char** argv) {
  try {
    return zonetwin::sim::run_program(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return zonetwin::sim::exit_bad_input;
  }
}
