#include "sim/commands/explore/explore_command.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "sim/commands/exit_status.hpp"
#include "sim/commands/explore/drawn_plant.hpp"
#include "sim/commands/explore/operation.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/platform/process.hpp"

namespace zonetwin::sim {
namespace {

struct Discovery {
  Campaign campaign;
  Violation violation;
  Ticks time = 0;
};

// Plays the runs on several threads. It finds the first that fails, whichever ends first.
class Search {
 public:
  Search(const ExploreOptions& options, std::shared_ptr<const Rail> rail)
      : options_(options), rail_(std::move(rail)), end_(options.runs) {}

  void run() {
    const int jobs = options_.jobs.value_or(static_cast<int>(std::thread::hardware_concurrency()));
    {
      std::vector<std::jthread> helpers;
      for (int i = 1; i < std::min(jobs, options_.runs); ++i)
        helpers.emplace_back([this] { work(); });
      work();
    }
    if (on_terminal_) std::fputs("\r\x1b[K", stderr);
    if (error_) std::rethrow_exception(error_);
  }

  const std::optional<Discovery>& discovery() const { return discovery_; }
  int failed_run() const { return end_; }
  Ticks simulated() const { return simulated_; }

 private:
  void work() {
    try {
      for (int run = next_++; run < end_; run = next_++) play(run);
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      error_ = std::current_exception();
      end_ = 0;
    }
  }
  void play(int run);
  void note(int run, const CampaignPlayer& player);

  const ExploreOptions& options_;
  std::shared_ptr<const Rail> rail_;
  bool on_terminal_ = platform::standard_error_is_terminal();
  std::atomic<int> next_ = 0;
  std::atomic<int> end_;
  std::mutex mutex_;
  int done_ = 0;
  Ticks simulated_ = 0;
  std::optional<Discovery> discovery_;
  std::exception_ptr error_;
};

// Every other run operates the machine, and the rest write anything anywhere.
void Search::play(int run) {
  thermal::Random random(options_.seed, run);
  Campaign campaign{rail_, options_.seed};
  Machine machine;
  if (run % 2 == 1) {
    if (!options_.keep_plant && random.chance(0.8))
      campaign.rail = std::make_shared<const Rail>(with_drawn_plant(*rail_, random));
    machine = survey_machine(Twin(campaign.rail, campaign.seed));
  }
  campaign.checks_outcomes = !machine.devices.empty();
  CampaignPlayer player(campaign);
  if (campaign.checks_outcomes) {
    operate(player, machine, options_.actions, random);
  } else {
    for (int i = 0; i < options_.actions && !player.violation(); ++i)
      player.play(random_move(player.twin(), random));
    player.play({"", 10 * ticks_per_second});
  }
  note(run, player);
}

void Search::note(int run, const CampaignPlayer& player) {
  const std::lock_guard lock(mutex_);
  simulated_ += player.twin().now();
  const std::optional<Violation>& violation = player.violation();
  if (violation && run < end_) {
    end_ = run;
    discovery_ = {player.played(), *violation, player.twin().now()};
  }
  ++done_;
  if (on_terminal_) {
    fmt::print(stderr, "\r[{}/{}] {:.0f} simulated hours", done_, options_.runs,
               to_seconds(simulated_) / 3600);
  }
}

}  // namespace

int explore(const ExploreOptions& options) {
  const auto rail = std::make_shared<const Rail>(read_rail_file(options.rail));
  for (const std::string& warning : rail->warnings) spdlog::warn("{}", warning);
  claim_output(options.out);
  Search search(options, rail);
  search.run();
  const std::optional<Discovery>& found = search.discovery();
  if (!found) {
    fmt::print("no violation in {} runs of {} steps, {:.1f} simulated hours, seed {}\n",
               options.runs, options.actions, to_seconds(search.simulated()) / 3600, options.seed);
    return exit_passed;
  }
  const Violation& violation = found->violation;
  fmt::print("run {} of seed {} breaks the invariant \"{}\" at {}: {}: expected {}, actual {}\n",
             search.failed_run() + 1, options.seed, violation.invariant, format_ticks(found->time),
             violation.path, violation.expected, violation.actual);
  std::fflush(stdout);
  const Campaign shrunk = shrink(found->campaign, violation.invariant);
  write_campaign(shrunk, violation.invariant, options.out);
  fmt::print("shrunk from {} steps to {}; replay it with: zonetwin run {}\n",
             found->campaign.moves.size(), shrunk.moves.size(), options.out);
  return exit_failed;
}

}  // namespace zonetwin::sim
