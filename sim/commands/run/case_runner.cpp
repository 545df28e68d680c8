#include "sim/commands/run/case_runner.hpp"

#include <chrono>

#include "sim/commands/run/report/run_plots.hpp"
#include "sim/io/platform/files.hpp"
#include "sim/scenario/baseline.hpp"
#include "sim/scenario/outcomes/outcomes.hpp"
#include "sim/scenario/trace.hpp"

namespace zonetwin::sim {
namespace {

// Holds a new baseline back until the run has passed, so that a failed run costs no good one.
class BaselineDraft : public Observer {
 public:
  explicit BaselineDraft(const Scenario& scenario)
      : trace_(scenario.trace),
        text_(trace_heading(trace_) + trace_row(trace_, scenario.bench.twin())) {}

  void on_tick(const Twin& twin) override {
    if (twin.now() % trace_.every == 0) text_ += trace_row(trace_, twin);
  }
  // The end of the run counts too, with the steps after its last tick.
  std::string text(const Twin& end) const { return text_ + trace_row(trace_, end); }

 private:
  const TraceSpec& trace_;
  std::string text_;
};

void play(Scenario& scenario, const CaseOptions& options, CaseResult& result) {
  Bench& bench = scenario.bench;
  std::optional<RunRecord> record;
  if (options.plots) {
    bench.watch(record.emplace(scenario, scenario.baseline ? scenario.baseline->rows
                                                           : std::vector<std::vector<double>>()));
  }
  Player player(std::move(scenario.script), bench);
  std::optional<TraceWriter> trace;
  std::optional<BaselineDraft> draft;
  std::optional<BaselineCheck> check;
  if (scenario.baseline && options.update_baseline) {
    bench.watch(draft.emplace(scenario));
  } else if (scenario.baseline) {
    bench.watch(check.emplace(scenario, player));
    check->on_tick(bench.twin());
  }
  if (options.trace) bench.watch(trace.emplace(options.trace, scenario.trace, bench.twin()));
  InvariantCheck invariants;
  if (scenario.checks_invariants) bench.watch(invariants);
  OutcomeCheck outcomes;
  if (scenario.checks_outcomes) bench.watch(outcomes);

  for (; !player.advance(); ++result.simulated) {
    bench.tick();
    if (invariants.violation()) player.fail(as_failure(bench.twin(), *invariants.violation()));
    if (outcomes.violation()) player.fail(as_failure(bench.twin(), *outcomes.violation()));
  }

  if (trace) trace->flush();
  if (check) check->finish(bench.twin());
  result.failure = player.failure();
  if (draft && !result.failure)
    platform::replace_durably(scenario.baseline->file, draft->text(bench.twin()));
  if (!record) return;
  record->finish(bench.twin());
  result.plots_html =
      run_plots_html(*record, bench.twin().rail(), result.failure,
                     result.failure ? options.plots->if_failed : options.plots->if_passed);
}

}  // namespace

CaseResult run_case(const Case& run, const CaseOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  CaseResult result{run.name, run.document->name()};
  try {
    Scenario scenario = load_scenario(
        run, {options.seed, nullptr, options.random_readings ? &result.draws : nullptr,
              options.update_baseline});
    result.warnings = scenario.bench.twin().rail().warnings;
    play(scenario, options, result);
  } catch (const std::exception& error) {
    result.error = error.what();
  }
  result.wall_s = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace zonetwin::sim
