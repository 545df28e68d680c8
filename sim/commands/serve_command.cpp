#include "sim/commands/serve_command.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include "sim/commands/exit_status.hpp"
#include "sim/commands/logging.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/platform/paths.hpp"
#include "sim/io/platform/process.hpp"
#include "sim/rail/random_readings.hpp"
#include "sim/rail/starter.hpp"
#include "sim/scenario/trace.hpp"
#include "sim/server/event_loop.hpp"
#include "sim/server/finding_log.hpp"
#include "sim/server/open_endpoints.hpp"
#include "sim/server/pacer.hpp"
#include "sim/server/recorder.hpp"
#include "sim/server/state_folder.hpp"
#include "sim/server/station_store.hpp"

namespace zonetwin::sim {
namespace {

// A rail on the command line takes the place of the scenario's own.
Scenario load(const ServeOptions& options, const std::optional<StateFolder>& state,
              std::optional<StationStore>& stations) {
  std::optional<Case> run;
  if (!options.scenario.empty()) {
    const std::vector<Case> cases = cases_of(read_scenario_document(options.scenario));
    if (cases.size() > 1)
      throw InputError(fmt::format("{}: a scenario with a matrix is for `run`; `serve` plays one",
                                   options.scenario));
    run = cases.front();
  }
  auto rail = std::make_shared<Rail>(!options.rail.empty() ? read_rail_file(options.rail)
                                     : run                 ? read_scenario_rail(*run)
                                                           : default_rail());
  for (const std::string& warning : rail->warnings) spdlog::warn("{}", warning);
  if (options.random_readings) {
    std::vector<std::string> draws;
    *rail = draw_readings(
        *rail, options.seed.value_or(run ? read_scenario_seed(*run) : default_seed), draws);
    for (const std::string& draw : draws) spdlog::info("{}", draw);
  }
  if (state) {
    state->load(*rail);
    stations.emplace(options.state, *rail);
  }
  if (run) {
    Scenario scenario = load_scenario(*run, {options.seed, rail});
    if (scenario.baseline || scenario.checks_invariants || scenario.checks_outcomes)
      spdlog::warn("only `run` checks a scenario's baseline, invariants and outcomes");
    return scenario;
  }
  Scenario bare{Bench(rail, options.seed.value_or(default_seed))};
  if (!options.trace.empty()) bare.trace = usual_trace(bare.bench.twin());
  return bare;
}

void claim_outputs(const ServeOptions& options) {
  claim_output(options.record);
  std::error_code absent;
  if (std::filesystem::is_regular_file(options.record, absent))
    claim_output(options.record + ".old");
  if (std::filesystem::is_fifo(options.record, absent))
    throw InputError(fmt::format(
        "{}: a recording is rewritten at its end, so it needs a file, not a pipe", options.record));
  claim_non_json_output(options.trace);
  if (!options.record.empty() && !options.state.empty() &&
      platform::identity(options.record).parent_path() == platform::identity(options.state)) {
    throw InputError(fmt::format("{}: the state folder is for the devices' files; record elsewhere",
                                 options.record));
  }
}

// Starting the same command again must not cost the last recording.
void set_aside(const std::string& recording) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(recording, absent) || std::filesystem::is_empty(recording))
    return;
  std::filesystem::rename(recording, recording + ".old");
  spdlog::info("the earlier {0} is now {0}.old", recording);
}

}  // namespace

int serve(const ServeOptions& options) {
  platform::prepare_to_serve();
  drop_unread_log_lines();
  const double speed = parse_speed(options.speed);
  std::optional<StateFolder> state;
  if (!options.state.empty()) state.emplace(options.state);
  std::optional<StationStore> stations;
  Scenario scenario = load(options, state, stations);
  claim_outputs(options);
  Bench& bench = scenario.bench;

  EventLoop loop;
  Pacer pacer(loop.context(), bench, speed, options.paused);
  OpenEndpoints endpoints(loop.context(), bench, pacer, options.endpoints);

  // Files are opened last, so that a start that fails has overwritten none.
  FindingLog findings;
  std::optional<Recorder> recorder;
  std::optional<TraceWriter> trace;
  bench.watch(findings);
  if (state) {
    state->save(bench.twin());
    bench.watch(*state);
    bench.watch(stations.value());
  }
  set_aside(options.record);
  if (!options.record.empty()) bench.watch(recorder.emplace(options.record, bench.twin()));
  if (!options.trace.empty())
    bench.watch(trace.emplace(TraceWriter::to_file(options.trace), scenario.trace, bench.twin(),
                              /*live=*/true));
  fmt::print("{}\n", endpoints.ready_line());
  if (options.greets)
    fmt::print(
        "\nOpen {} in a browser. Ctrl-C stops the twin, and `zonetwin --help` tells what else it "
        "does.\n",
        endpoints.page_address());
  std::fflush(stdout);

  bool passed = options.scenario.empty();
  bool ended = passed;
  const auto play = [&] {
    pacer.play(std::move(scenario.script), false, [&](const Player& player) {
      ended = true;
      passed = !player.failure();
      spdlog::log(passed ? spdlog::level::info : spdlog::level::err, "{}",
                  passed ? "the scenario passed" : report(*player.failure()));
      // The clock stops here, but replies that are ready still leave.
      pacer.set(true, speed);
      pacer.interrupt("the end of the served scenario");
      loop.stop_soon();
    });
  };
  if (!options.scenario.empty()) pacer.take_turn(play);
  loop.run();
  endpoints.finish();

  if (!ended) spdlog::error("stopped before the scenario's end");
  if (state) state->save_at_exit(bench.twin());
  if (recorder) recorder->finish();
  const bool found = findings.sum_up(bench.twin());
  return passed && !(found && options.fail_on_findings) ? exit_passed : exit_failed;
}

int serve_unasked() {
  ServeOptions options{.greets = true};
  try {
    return serve(options);
  } catch (const InputError& error) {
    spdlog::warn("{}", error.what());
  }
  options.endpoints.any_port = true;
  return serve(options);
}

}  // namespace zonetwin::sim
