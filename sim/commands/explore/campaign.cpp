#include "sim/commands/explore/campaign.hpp"

#include <fmt/core.h>

#include "sim/io/text_file.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/scenario/steps/script_reader.hpp"

namespace zonetwin::sim {

CampaignPlayer::CampaignPlayer(const Campaign& campaign)
    : played_{campaign.rail, campaign.seed, campaign.checks_outcomes},
      bench_(campaign.rail, campaign.seed) {
  bench_.watch(invariants_);
  if (campaign.checks_outcomes) bench_.watch(outcomes_);
}

const std::optional<Violation>& CampaignPlayer::violation() const {
  if (invariants_.violation()) return invariants_.violation();
  return outcomes_.violation() ? outcomes_.violation() : unmet_;
}

bool CampaignPlayer::play(const Move& move) {
  if (violation()) return false;
  std::vector<Move>& moves = played_.moves;
  if (move.step.empty()) {
    if (moves.empty() || !moves.back().step.empty() || moves.back().essential || move.essential)
      moves.push_back({.essential = move.essential});
    for (Ticks tick = 0; tick < move.wait && !violation(); ++tick, ++moves.back().wait)
      bench_.tick();
    return true;
  }
  Script script;
  try {
    const auto document = std::make_shared<const Document>("[" + move.step + "]", "explore");
    script = read_script(document, document->root(), bench_);
  } catch (const InputError&) {
    return false;
  }
  moves.push_back(move);
  Player player(std::move(script), bench_);
  while (!violation() && !player.advance()) bench_.tick();
  if (const std::optional<Failure>& failure = player.failure())
    unmet_ = {"every zone recovers", failure->path, failure->expected, failure->actual};
  return true;
}

Campaign shrink(Campaign campaign, std::string_view invariant) {
  // Zones times ticks. A zone that never recovers makes every try a long one.
  Ticks budget = 200'000'000;
  const auto still_breaks = [&](const std::vector<Move>& moves) {
    if (budget < 0) return false;
    CampaignPlayer player(campaign);
    for (const Move& move : moves) {
      if (!player.play(move) && move.essential && !player.violation()) return false;
    }
    budget -= player.twin().now() * std::max(player.twin().plant().loads(), 8);
    const std::optional<Violation>& violation = player.violation();
    if (!violation || violation->invariant != invariant) return false;
    campaign = player.played();
    return true;
  };
  for (bool shrunk = true; shrunk;) {
    shrunk = false;
    for (std::size_t i = 0; i < campaign.moves.size(); ++i) {
      const Move move = campaign.moves[i];
      if (move.essential) continue;
      std::vector<Move> without = campaign.moves;
      without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
      // What the wait was needed for may as well happen at the end.
      if (move.wait > 0 && i < without.size() && !without.back().essential) without.push_back(move);
      std::vector<Move> shorter = campaign.moves;
      shorter[i].wait /= 2;
      if (still_breaks(without) || (shorter[i].wait > 0 && still_breaks(shorter))) shrunk = true;
    }
  }
  return campaign;
}

void write_campaign(const Campaign& campaign, std::string_view invariant, const std::string& file) {
  std::string text = scenario_heading(*campaign.rail, fmt::format("Invariant: {}", invariant),
                                      campaign.seed, file);
  for (const Move& move : campaign.moves)
    text += fmt::format("{}\n{}", &move == &campaign.moves.front() ? "" : ",", move.text());
  write_text(file, fmt::format("{}\n],\n\"invariants\": true{}}}\n", text,
                               campaign.checks_outcomes ? R"(, "outcomes": true)" : ""));
}

}  // namespace zonetwin::sim
