#include "sim/commands/explore/explore_command.hpp"

#include <fmt/core.h>
#include <spdlog/spdlog.h>

#include "sim/commands/exit_status.hpp"
#include "sim/commands/explore/moves.hpp"
#include "sim/io/output_guard.hpp"
#include "sim/io/text_file.hpp"
#include "sim/scenario/invariants/invariants.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/steps/script_reader.hpp"

namespace zonetwin::sim {
namespace {

using Moves = std::vector<Move>;

class Campaign {
 public:
  Campaign(const std::shared_ptr<const Rail>& rail, std::uint64_t seed) : bench_(rail, seed) {
    bench_.watch(check_);
  }
  Campaign(const Campaign&) = delete;
  Campaign& operator=(const Campaign&) = delete;

  const Twin& twin() const { return bench_.twin(); }
  const std::optional<Violation>& violation() const { return check_.violation(); }

  // A move that the twin refuses is left out of `played`, and a wait ends at a violation.
  void play(const Move& move) {
    Move done{move.step};
    try {
      if (!move.step.empty()) {
        const auto document = std::make_shared<const Document>("[" + move.step + "]", "explore");
        bench_.act(read_script(document, document->root(), bench_).steps.front());
      }
    } catch (const InputError&) {
      return;
    }
    for (; done.wait < move.wait && !violation(); ++done.wait) bench_.tick();
    if (done.step.empty() && !played.empty() && played.back().step.empty()) {
      played.back().wait += done.wait;
    } else {
      played.push_back(done);
    }
  }

  Moves played;

 private:
  Bench bench_;
  InvariantCheck check_;
};

// Drops moves and shortens waits for as long as the same invariant still breaks.
Moves shrink(const std::shared_ptr<const Rail>& rail, std::uint64_t seed, Moves moves,
             std::string_view invariant) {
  const auto still_breaks = [&](const Moves& candidate) {
    Campaign campaign(rail, seed);
    for (auto move = candidate.begin(); move != candidate.end() && !campaign.violation(); ++move)
      campaign.play(*move);
    if (!campaign.violation() || campaign.violation()->invariant != invariant) return false;
    moves = campaign.played;
    return true;
  };
  for (bool shrunk = true; shrunk;) {
    shrunk = false;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      Moves without = moves;
      without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
      // What the wait was needed for may as well happen at the end.
      if (moves[i].wait > 0 && i + 1 < moves.size()) without.push_back(moves[i]);
      Moves shorter = moves;
      shorter[i].wait /= 2;
      if (still_breaks(without) || (shorter[i].wait > 0 && still_breaks(shorter))) shrunk = true;
    }
  }
  return moves;
}

void write_scenario(const Rail& rail, std::uint64_t seed, const Moves& moves,
                    std::string_view invariant, const std::string& file) {
  std::string text = scenario_heading(rail, fmt::format("Invariant: {}", invariant), seed, file);
  for (const Move& move : moves)
    text += fmt::format("{}\n{}", &move == &moves.front() ? "" : ",", move.text());
  write_text(file, text + "\n],\n\"invariants\": true}\n");
}

}  // namespace

int explore(const ExploreOptions& options) {
  const auto rail = std::make_shared<const Rail>(read_rail_file(options.rail));
  for (const std::string& warning : rail->warnings) spdlog::warn("{}", warning);
  claim_output(options.out);
  Ticks simulated = 0;
  for (int run = 0; run < options.runs; ++run) {
    thermal::Random random(options.seed, run);
    Campaign campaign(rail, options.seed);
    for (int i = 0; i < options.actions && !campaign.violation(); ++i)
      campaign.play(random_move(campaign.twin(), random));
    if (!campaign.violation()) campaign.play({"", 10 * ticks_per_second});
    simulated += campaign.twin().now();
    if (!campaign.violation()) continue;

    const Violation& violation = *campaign.violation();
    fmt::print("run {} of seed {} breaks the invariant \"{}\" at {}: {}: expected {}, actual {}\n",
               run + 1, options.seed, violation.invariant, format_ticks(campaign.twin().now()),
               violation.path, violation.expected, violation.actual);
    const Moves moves = shrink(rail, options.seed, campaign.played, violation.invariant);
    write_scenario(*rail, options.seed, moves, violation.invariant, options.out);
    fmt::print("shrunk from {} steps to {}; replay it with: zonetwin run {}\n",
               campaign.played.size(), moves.size(), options.out);
    return exit_failed;
  }
  fmt::print("no violation in {} runs of {} steps, {:.1f} simulated hours, seed {}\n", options.runs,
             options.actions, to_seconds(simulated) / 3600, options.seed);
  return exit_passed;
}

}  // namespace zonetwin::sim
