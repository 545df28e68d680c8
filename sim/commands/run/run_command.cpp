#include "sim/commands/run/run_command.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>
#include <thread>

#include "sim/commands/exit_status.hpp"
#include "sim/commands/run/junit.hpp"
#include "sim/commands/run/report/html_report.hpp"
#include "sim/io/html/html.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/platform/process.hpp"
#include "sim/scenario/discovery.hpp"
#include "sim/scenario/trace.hpp"

namespace zonetwin::sim {
namespace {

namespace fs = std::filesystem;

// A case to run, or a file that could not be read.
using Job = std::variant<Case, CaseResult>;

void add_jobs(const fs::path& given, std::vector<Job>& jobs) {
  const std::size_t before = jobs.size();
  for (const fs::path& file : json_files(given)) {
    try {
      const auto document = read_scenario_document(file);
      if (kind_of(document->root()) != FileKind::scenario) {
        if (file != given) continue;
        throw InputError(fmt::format(
            "{}: this is no scenario, as it has no \"steps\"; `serve` runs a rail", file.string()));
      }
      for (Case& run : cases_of(document)) jobs.emplace_back(std::move(run));
    } catch (const InputError& error) {
      jobs.emplace_back(
          CaseResult{.name = file.stem().string(), .file = file.string(), .error = error.what()});
    }
  }
  if (jobs.size() == before)
    throw InputError(fmt::format("{}: there is no scenario in this folder", given.string()));
}

std::vector<Job> take_shard(std::vector<Job> jobs, std::string_view shard) {
  const std::vector<std::string_view> parts = split(shard, '/');
  const int index = parse_int(parts.front()).value_or(0);
  const int count = parse_int(parts.back()).value_or(0);
  if (parts.size() != 2 || index < 1 || index > count) {
    throw InputError(
        fmt::format("--shard {}: write K/N with K from 1 to N, as in 2/4", in_quotes(shard)));
  }
  std::vector<Job> taken;
  for (std::size_t i = index - 1; i < jobs.size(); i += count) taken.push_back(std::move(jobs[i]));
  return taken;
}

// Prints results in the order of the jobs, whichever ends first, with a counter on a terminal.
class ResultPrinter {
 public:
  explicit ResultPrinter(std::size_t count) : results(count), ended_(count) { show_progress(); }

  void add(std::size_t index, CaseResult result) {
    const std::lock_guard lock(mutex_);
    results[index] = std::move(result);
    ended_[index] = true;
    if (on_terminal_) std::fputs("\r\x1b[K", stderr);
    for (; printed_ < results.size() && ended_[printed_]; ++printed_) {
      print(results[printed_]);
      quota_.apply(results[printed_]);
    }
    show_progress();
  }

  std::vector<CaseResult> results;

 private:
  static void print(const CaseResult& result) {
    for (const std::string& warning : result.warnings) spdlog::warn("{}", warning);
    for (const std::string& draw : result.draws) spdlog::info("{}", draw);
    fmt::print("{} {} ({})\n",
               result.passed()  ? "PASS "
               : result.failure ? "FAIL "
                                : "ERROR",
               result.name, result.file);
    if (result.failure) fmt::print("  {}", report(*result.failure));
    std::fflush(stdout);
    if (!result.error.empty()) spdlog::error("{}", result.error);
  }

  void show_progress() const {
    if (on_terminal_ && printed_ < results.size())
      fmt::print(stderr, "[{}/{}] running", std::ranges::count(ended_, true), results.size());
  }

  std::mutex mutex_;
  FailureQuota quota_;
  std::vector<bool> ended_;
  std::size_t printed_ = 0;
  bool on_terminal_ = platform::standard_error_is_terminal();
};

std::string& name_of(Job& job) {
  return std::visit([](auto& one) -> std::string& { return one.name; }, job);
}

// As an XML parser reads it from an attribute.
std::string as_shown(std::string_view name) {
  std::string shown = escape_html(name);
  std::ranges::replace_if(
      shown, [](char letter) { return letter == '\n' || letter == '\t'; }, ' ');
  return shown;
}

// CI servers show one of two tests that have the same name, and a merged trace would mix them.
void make_names_unique(std::vector<Job>& jobs) {
  std::set<std::string> taken;
  std::map<std::string, int> counts;
  for (Job& job : jobs) {
    const std::string given = name_of(job);
    while (!taken.insert(as_shown(name_of(job))).second)
      name_of(job) = fmt::format("{} #{}", given, ++counts[given] + 1);
  }
}

// Before any job runs, so that no verdict depends on which of them comes to a file first.
void note_inputs(const std::vector<Job>& jobs, bool reads_baselines) {
  for (const Job& job : jobs) {
    const Case* run = std::get_if<Case>(&job);
    try {
      if (run == nullptr) continue;
      const auto baseline = baseline_file_of(*run);
      if (baseline && reads_baselines) note_input(*baseline);
      read_scenario_rail(*run);
    } catch (const InputError&) {
      // The job reports it.
    }
  }
}

void claim_baselines(std::vector<Job>& jobs) {
  for (Job& job : jobs) {
    const Case* run = std::get_if<Case>(&job);
    try {
      const auto baseline = run != nullptr ? baseline_file_of(*run) : std::nullopt;
      if (!baseline) continue;
      claim_output(*baseline);
      refuse_input(baseline->string() + ".new");
    } catch (const InputError& error) {
      job = CaseResult{.name = run->name, .file = run->document->name(), .error = error.what()};
    }
  }
}

// Whatever goes wrong after this, no earlier result is left to pass for this run's.
std::vector<Job> prepare(const RunOptions& options) {
  std::vector<Job> jobs;
  std::exception_ptr error;
  for (const std::string& path : options.paths) {
    try {
      add_jobs(path, jobs);
    } catch (const std::exception&) {
      if (!error) error = std::current_exception();
    }
  }
  const std::array outputs{options.trace, options.junit, options.report};
  if (options.update_baselines || std::ranges::count(outputs, "") < std::ssize(outputs))
    note_inputs(jobs, !options.update_baselines);
  for (const std::string& output : outputs) claim_non_json_output(output);
  for (const std::string& output : outputs) remove_stale(output);
  if (error) std::rethrow_exception(error);
  if (options.update_baselines && options.random_readings)
    throw InputError(
        "--update-baselines: a baseline is for the rail's own readings; leave out --readings");
  make_names_unique(jobs);
  if (options.update_baselines) claim_baselines(jobs);
  return take_shard(std::move(jobs), options.shard);
}

}  // namespace

int run_scenarios(const RunOptions& options) {
  const std::vector<Job> jobs = prepare(options);
  std::optional<TraceMerger> merger;
  if (!options.trace.empty() && jobs.size() != 1) merger.emplace(options.trace, jobs.size());
  const bool traces_one =
      !options.trace.empty() && !merger && std::holds_alternative<Case>(jobs.front());
  const TraceWriter::Sink only_trace = traces_one ? TraceWriter::to_file(options.trace) : nullptr;
  const auto plots =
      options.report.empty() ? std::nullopt : std::optional(plot_budget(jobs.size()));
  ResultPrinter printer(jobs.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < jobs.size(); i = next++) {
      const Case* run = std::get_if<Case>(&jobs[i]);
      const CaseOptions own{options.seed, merger ? merger->sink_for(i) : only_trace,
                            options.update_baselines, plots, options.random_readings};
      printer.add(i, run != nullptr ? run_case(*run, own) : std::get<CaseResult>(jobs[i]));
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (int i = 1; i < std::min<int>(options.jobs, jobs.size()); ++i) helpers.emplace_back(work);
    work();
  }

  const std::vector<CaseResult>& results = printer.results;
  if (merger) {
    std::vector<std::string> names;
    names.reserve(results.size());
    for (const CaseResult& result : results) names.push_back(result.name);
    merger->write(names);
  }
  if (!options.junit.empty()) write_text(options.junit, junit_xml(results));
  if (plots) write_text(options.report, html_report(results));
  const auto passed = static_cast<std::size_t>(std::ranges::count_if(results, &CaseResult::passed));
  fmt::print("{} passed, {} failed\n", passed, results.size() - passed);
  if (std::ranges::any_of(results, [](const CaseResult& result) { return !result.error.empty(); }))
    return exit_bad_input;
  return passed == results.size() ? exit_passed : exit_failed;
}

}  // namespace zonetwin::sim
