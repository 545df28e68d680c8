// A twin under all checks, and the moves that were played on it.
#pragma once

#include "sim/commands/explore/moves.hpp"
#include "sim/scenario/outcomes/outcomes.hpp"

namespace zonetwin::sim {

// What it takes to play a campaign again.
struct Campaign {
  std::shared_ptr<const Rail> rail;
  std::uint64_t seed = 0;
  bool checks_outcomes = false;
  std::vector<Move> moves;
};

class CampaignPlayer {
 public:
  // It does not play the campaign's moves.
  explicit CampaignPlayer(const Campaign& campaign);
  CampaignPlayer(const CampaignPlayer&) = delete;
  CampaignPlayer& operator=(const CampaignPlayer&) = delete;

  const Twin& twin() const { return bench_.twin(); }
  const std::optional<Violation>& violation() const;
  const Campaign& played() const { return played_; }

  // A move that the twin refuses is left out, and gives false. Nothing is played after a violation.
  bool play(const Move& move);

 private:
  Campaign played_;
  Bench bench_;
  InvariantCheck invariants_;
  OutcomeCheck outcomes_;
  std::optional<Violation> unmet_;
};

// Drops moves and shortens waits for as long as the same invariant still breaks, within a
// limit of work.
Campaign shrink(Campaign campaign, std::string_view invariant);

// As a scenario that fails under `run`.
void write_campaign(const Campaign& campaign, std::string_view invariant, const std::string& file);

}  // namespace zonetwin::sim
