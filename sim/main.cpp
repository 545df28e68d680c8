// The command line: flags in, one call per command. The only file that includes CLI11.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <exception>
#include <memory>
#include <system_error>

#include "sim/commands/ctl_command.hpp"
#include "sim/commands/exit_status.hpp"
#include "sim/commands/explore/explore_command.hpp"
#include "sim/commands/file_commands.hpp"
#include "sim/commands/fit/fit_command.hpp"
#include "sim/commands/logging.hpp"
#include "sim/commands/run/run_command.hpp"
#include "sim/commands/serve_command.hpp"
#include "sim/io/limits.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/io/platform/process.hpp"

namespace zonetwin::sim {
namespace {

template <class Seed>
void add_seed(CLI::App& command, Seed& seed) {
  command.add_option("--seed", seed, "The seed of noise and random faults")
      ->check(CLI::Range(std::int64_t{0}, limits::seed).description(""));
}

void add_readings(CLI::App& command, bool& random) {
  command
      .add_option_function<std::string>(
          "--readings", [&random](const std::string&) { random = true; },
          "Draw from the seed every reading of the manuals that the rail leaves open")
      ->check(CLI::IsMember({"random"}));
}

void add_serve(CLI::App& app, int& status) {
  const auto options = std::make_shared<ServeOptions>();
  CLI::App* command = app.add_subcommand("serve", "Run the twin on its endpoints");
  command->add_option("rail", options->rail,
                      "A rail file; without one, an 8-zone FP1600 heats to 200 °C");
  command->add_option("--speed", options->speed, "Simulated seconds in one second, or max")
      ->capture_default_str();
  command->add_flag("--paused", options->paused, "Start with the clock stopped");
  add_seed(*command, options->seed);
  add_readings(*command, options->random_readings);
  command->add_flag("--any-port", options->endpoints.any_port,
                    "Take free ports; the ready line names them");
  command->add_option("--bind", options->endpoints.bind,
                      "The address for all endpoints, instead of loopback");
  command->add_option("--token", options->endpoints.token, "The token that HTTP clients must send")
      ->envname("ZONETWIN_TOKEN");
  command
      ->add_option("--allow-host", options->endpoints.allowed_hosts,
                   "A further host name that HTTP answers to")
      ->allow_extra_args(false);
  command->add_option("--state", options->state,
                      "A folder that keeps the parameters across restarts");
  command->add_option("--scenario", options->scenario,
                      "Play a scenario, and exit with its verdict");
  command->add_option("--record", options->record, "Write what clients do as a scenario");
  command->add_option("--trace", options->trace, "Write a CSV trace");
  command->add_flag("--fail-on-findings", options->fail_on_findings,
                    "Exit with 1 if a client did anything wrong");
  command->add_flag("--log-frames", options->endpoints.log_frames, "Log every telegram, decoded");
  command->callback([options, &status] { status = serve(*options); });
}

void add_run(CLI::App& app, int& status) {
  const auto options = std::make_shared<RunOptions>();
  CLI::App* command = app.add_subcommand("run", "Run scenarios at full speed");
  command->add_option("scenario", options->paths, "Scenario files, or folders of them")->required();
  command->add_option("--junit", options->junit, "Write the results as JUnit XML");
  command->add_option("--trace", options->trace, "Write a CSV trace");
  command->add_option("--report", options->report, "Write an HTML report with plots");
  add_seed(*command, options->seed);
  add_readings(*command, options->random_readings);
  command->add_option("-j,--jobs", options->jobs, "How many scenarios run at once")
      ->check(CLI::Range(1, 256));
  command->add_option("--shard", options->shard, "K/N: run every Nth scenario, from the Kth on");
  command->add_flag("--update-baselines", options->update_baselines,
                    "Write the baselines instead of comparing");
  command->callback([options, &status] {
    options->paths = platform::expand_wildcards(options->paths);
    status = run_scenarios(*options);
  });
}

void add_file_commands(CLI::App& app, int& status) {
  struct Options {
    std::vector<std::string> paths;
    std::string model = "fp1600";
    std::optional<int> zones;
    std::string preset = "hot-runner";
    std::string format = "table";
    bool readings = false;
    std::string folder;
  };
  const auto options = std::make_shared<Options>();
  CLI::App* check = app.add_subcommand("check", "Validate rail, plant and scenario files");
  check->add_option("file", options->paths, "Files, or folders of them")->required();
  check->callback(
      [options, &status] { status = check_files(platform::expand_wildcards(options->paths)); });

  CLI::App* init = app.add_subcommand("init", "Print a starter rail");
  init->add_option("--model", options->model, "The controller")->capture_default_str();
  init->add_option("--zones", options->zones, "The number of zones");
  init->add_option("--preset", options->preset,
                   "The plant: hot-runner, extruder, mould or extrusion-line")
      ->capture_default_str();
  init->callback([options, &status] {
    status = print_starter(options->model, options->zones, options->preset);
  });

  CLI::App* describe =
      app.add_subcommand("describe", "Print a model's parameters and bus addresses");
  describe->add_option("model", options->model, model_names())->required();
  describe->add_option("--format", options->format, "table, csv, json, markdown, gsdml or gsd")
      ->capture_default_str();
  describe->add_option(
      "--out", options->folder,
      "Write the GSDML or GSD file into this folder, under the name that tools demand");
  describe->add_flag("--readings", options->readings,
                     "Print the readings of the manual that a rail can switch");
  describe->callback([options, &status] {
    status = print_description(options->model, options->format, options->readings, options->folder);
  });
}

void add_ctl(CLI::App& app, int& status) {
  const auto options = std::make_shared<CtlOptions>();
  CLI::App* command = app.add_subcommand("ctl", "Talk to a running twin");
  command->add_option("action", options->words, "An action and its arguments")->required();
  command->add_option("--url", options->url, "The twin's HTTP endpoint")
      ->envname("ZONETWIN_URL")
      ->capture_default_str();
  command->add_option("--token", options->token, "The twin's token")->envname("ZONETWIN_TOKEN");
  command->footer(ctl_usage());
  command->callback([options, &status] { status = run_ctl(*options); });
}

void add_explore(CLI::App& app, int& status) {
  const auto options = std::make_shared<ExploreOptions>();
  CLI::App* command = app.add_subcommand(
      "explore", "Try random settings and faults against invariants and outcomes");
  command->add_option("rail", options->rail, "A rail file")->required();
  add_seed(*command, options->seed);
  command->add_option("--runs", options->runs, "How many campaigns")
      ->check(CLI::Range(1, 100'000'000))
      ->capture_default_str();
  command->add_option("--steps", options->actions, "The steps in each")
      ->check(CLI::Range(1, 10'000))
      ->capture_default_str();
  command->add_option("-j,--jobs", options->jobs, "How many run at once; one for each core")
      ->check(CLI::Range(1, 256));
  command->add_flag("--keep-plant", options->keep_plant, "Draw no other plants than the rail's");
  command->add_option("--out", options->out, "Where a violation's scenario goes")
      ->capture_default_str();
  command->callback([options, &status] { status = explore(*options); });
}

void add_fit(CLI::App& app, int& status) {
  const auto options = std::make_shared<FitOptions>();
  LogOptions& columns = options->columns;
  CLI::App* fit = app.add_subcommand("fit", "Fit a plant to a measured log");
  const auto add_list = [fit](const char* name, auto& values, const char* help) {
    fit->add_option(name, values, help)->delimiter(',')->allow_extra_args(false);
  };
  fit->add_option("log", options->logs,
                  "CSV files of time, outputs and temperatures, of one machine")
      ->required();
  fit->add_option("--time", columns.time, "The time column, by name or number");
  add_list("--output", columns.outputs, "The output columns in percent, one per zone; none skips");
  add_list("--temperature", columns.temperatures, "The temperature columns, one per zone");
  fit->add_option("--time-unit", columns.time_unit,
                  "us, ms, s, min, h or d, after any factor, as in 10ms");
  fit->add_option("--temperature-unit", columns.temperature_unit,
                  "C, F or K, after any factor, as in 0.1C");
  fit->add_option("--temperature-scale", columns.temperature_scale,
                  "A signal's ends and their temperatures, as in 4..20=0..400");
  fit->add_option("--output-full", columns.output_full, "The output value that means 100 %");
  fit->add_option("--output-range", columns.output_range,
                  "The values for 0 and 100 %, as in 4..20");
  add_list("--process", columns.process,
           "Columns of further inputs, such as a fan or a screw speed");
  fit->add_option("--from", columns.from, "Begin this long after each log's first row");
  fit->add_option("--to", columns.to, "End this long after each log's first row");
  fit->add_option("--decimal", columns.decimal, "point or comma, where the log leaves it open");
  add_list("--heater-w", options->heater_w, "The heaters' rating: one for all, or one per zone");
  fit->add_option("--ambient", options->ambient_c, "The ambient in Celsius, if it is known");
  fit->add_option("--validate", options->validate, "A second log to predict");
  fit->add_option("--validate-ambient", options->validate_ambient_c, "The second log's ambient");
  fit->add_option("--ref", options->ref_k, "The controller's REF, for XPH")->capture_default_str();
  fit->add_option("--out", options->out, "Write the plant file");
  fit->add_option("--report", options->report, "Write an HTML report");
  fit->add_flag("--json", options->json, "Print the result as JSON");
  fit->callback([options, &status] {
    options->logs = platform::expand_wildcards(options->logs);
    status = run_fit(*options);
  });
}

int run_program(std::vector<std::string> arguments) {
  CLI::App app("A digital twin of multi-zone temperature controllers", "zonetwin");
  app.require_subcommand(1);
  app.allow_windows_style_options(false);  // which would take /tmp for one
  int status = exit_passed;
  app.set_version_flag("--version", "zonetwin " ZONETWIN_VERSION);
  for (const auto add : {add_serve, add_run, add_file_commands, add_ctl, add_explore, add_fit})
    add(app, status);
  log_to_standard_error();
  if (arguments.empty() && platform::has_double_clicks()) return serve_unasked();
  try {
    // CLI11 takes them from the back.
    std::ranges::reverse(arguments);
    app.parse(std::move(arguments));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_passed : exit_bad_input;
  }
  if (std::fflush(stdout) != 0 && errno != EPIPE)
    throw std::system_error(errno, std::generic_category(), "cannot write the output");
  return status;
}

}  // namespace
}  // namespace zonetwin::sim

int main(int argc, char** argv) {
  try {
    return zonetwin::sim::run_program(zonetwin::sim::platform::start_process(argc, argv));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return zonetwin::sim::exit_bad_input;
  }
}
