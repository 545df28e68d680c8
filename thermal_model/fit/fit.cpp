#include "thermal_model/fit/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "thermal_model/fit/dynamics.hpp"
#include "thermal_model/fit/search/solver.hpp"

namespace zonetwin::thermal {
namespace {

constexpr std::array<DelayShares, 3> starts{{{0.55, 0.35}, {0.15, 0.7}, {0.3, 0.1}}};
constexpr int most_zones_for_all_starts = 8;
constexpr int most_prunings = 3;
constexpr double squares_ratio_to_resume = 1.2;
constexpr double warm_for_certain_k = 10;
// In chi-square. A free start can soak up errors that lie elsewhere, so it takes clear evidence.
constexpr double start_evidence_per_zone = 20;
constexpr double dead_time_evidence_per_zone = 4;

void fix_at_zero(Unknown& unknown) {
  unknown.value = 0;
  unknown.free = false;
}

bool is_dead_time(const Unknown& unknown) { return unknown.role == Role::dead_time; }

bool is_warm(const Unknown& unknown) {
  return unknown.role == Role::start_above_ambient && unknown.value > warm_for_certain_k;
}

bool is_start(const Unknown& unknown) {
  return unknown.role == Role::start_above_ambient || unknown.role == Role::start_output;
}

bool is_far_coupling(const Unknown& unknown) {
  return unknown.role == Role::coupling && unknown.other > unknown.zone + 1;
}

// How many standard deviations from 0 an unknown must be to stay in the plant.
double evidence_needed(const Unknown& unknown) {
  if (is_far_coupling(unknown)) return 3;
  const bool optional = unknown.role == Role::radiation || is_dead_time(unknown) ||
                        is_start(unknown) || unknown.role == Role::supply_sag;
  return optional ? 2 : 0;
}

double deviation(const Solution& solution, std::size_t i) {
  const std::vector<Unknown>& list = solution.unknowns.list;
  return list[i].free ? list[i].spread * std::sqrt(solution.covariance[i * list.size() + i]) : 0;
}

double total(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

class Search {
 public:
  Search(const Mismatch& mismatch, const FitProgress& progress)
      : mismatch_(mismatch), progress_(progress) {}

  Solution solve_from(const Unknowns& unknowns, std::string_view stage) const {
    return solve(mismatch_, unknowns, [&] {
      if (progress_) progress_(stage);
    });
  }

  // Lags and dead time can stand in for each other, which makes for several minima.
  Solution best_start(Unknowns unknowns) const {
    std::optional<Solution> best;
    for (const DelayShares shares : starts) {
      unknowns.share_delay(shares);
      Solution solution = solve_from(unknowns, "searching");
      if (!best || worsening(*best, solution, mismatch_.bins()) < 0) best = std::move(solution);
      if (mismatch_.zones() > most_zones_for_all_starts) break;
    }
    return std::move(*best);
  }

  void try_far_couplings(Solution& solution) const {
    if (std::ranges::none_of(solution.unknowns.list, is_far_coupling)) return;
    for (Unknown& unknown : solution.unknowns.list) unknown.free |= is_far_coupling(unknown);
    solution = solve_from(solution.unknowns, "looking for more couplings");
  }

  // Sets a whole kind of unknowns to 0, unless that costs more chi-square than allowed.
  void try_without(Solution& solution, bool (*is_kind)(const Unknown&), double per_zone) const {
    Unknowns fewer = solution.unknowns;
    for (Unknown& unknown : fewer.list) {
      if (is_kind(unknown)) fix_at_zero(unknown);
    }
    adopt(solution, fewer, per_zone * mismatch_.zones());
  }

  // Unknowns can each look needless and yet be needed together, so the result is checked.
  bool prune(Solution& solution, double strictness) const {
    Unknowns fewer = solution.unknowns;
    double allowed = 0;
    for (std::size_t i = 0; i < fewer.list.size(); ++i) {
      Unknown& unknown = fewer.list[i];
      const double needed = evidence_needed(unknown) * strictness;
      if (std::abs(unknown.value) >= needed * deviation(solution, i)) continue;
      allowed += needed * needed;
      fix_at_zero(unknown);
    }
    return allowed == 0 || adopt(solution, fewer, allowed);
  }

 private:
  bool adopt(Solution& solution, const Unknowns& fewer, double allowed) const {
    Solution simpler = solve_from(fewer, "simplifying");
    if (worsening(solution, simpler, mismatch_.bins()) > allowed) return false;
    solution = std::move(simpler);
    return true;
  }

  const Mismatch& mismatch_;
  const FitProgress& progress_;
};

std::vector<double> gain_uncertainties(const Solution& solution, std::span<const double> at_c) {
  constexpr double nudge = 1e-6;
  const Unknowns& unknowns = solution.unknowns;
  const std::vector<Response> base = responses(unknowns.plant(), at_c);
  std::vector<std::size_t> causes;
  std::vector<std::vector<double>> slopes(base.size());
  for (std::size_t i = 0; i < unknowns.list.size(); ++i) {
    const Unknown& unknown = unknowns.list[i];
    if (!unknown.free || (unknown.role > Role::radiation && unknown.role != Role::coupling))
      continue;
    causes.push_back(i);
    std::vector<double> values = unknowns.values();
    values[i] += nudge * unknown.spread;
    const std::vector<Response> moved = responses(unknowns.plant(values), at_c);
    for (std::size_t zone = 0; zone < base.size(); ++zone) {
      slopes[zone].push_back((moved[zone].gain_k_per_pct / base[zone].gain_k_per_pct - 1) / nudge);
    }
  }
  std::vector<double> result;
  for (const std::vector<double>& slope : slopes) {
    double variance = 0;
    for (std::size_t a = 0; a < causes.size(); ++a) {
      for (std::size_t b = 0; b < causes.size(); ++b) {
        variance +=
            slope[a] * slope[b] * solution.covariance[causes[a] * unknowns.list.size() + causes[b]];
      }
    }
    result.push_back(std::sqrt(std::max(variance, 0.0)));
  }
  return result;
}

}  // namespace

Fit fit_plant(const Recording& recording, const Known& known, const FitProgress& progress) {
  bool resume = !recording.rows_after_gaps().empty();
  Mismatch mismatch(recording, resume);
  const Search search(mismatch, progress);
  Solution solution = search.best_start(Unknowns(recording, known));
  if (resume) {
    Mismatch held(recording, false);
    Solution unbroken = Search(held, progress).solve_from(solution.unknowns, "bridging the gaps");
    resume = total(unbroken.squares_k2) > squares_ratio_to_resume * total(solution.squares_k2);
    if (!resume) {
      mismatch = std::move(held);
      solution = std::move(unbroken);
    }
  }
  search.try_far_couplings(solution);
  const bool warm = std::ranges::any_of(solution.unknowns.list, is_warm);
  if (!warm) search.try_without(solution, is_start, start_evidence_per_zone);
  search.try_without(solution, is_dead_time, dead_time_evidence_per_zone);
  double strictness = 1;
  for (int round = 0; round < most_prunings; ++round) {
    if (!search.prune(solution, strictness)) strictness /= 3;
  }
  return {solution.unknowns.plant(),
          gain_uncertainties(solution, working_temperatures_c(recording)), warm, resume};
}

std::vector<double> working_temperatures_c(const Recording& recording) {
  std::vector<double> at_c;
  at_c.reserve(recording.zones.size());
  for (const ZoneRecord& zone : recording.zones) at_c.push_back(zone.mean_c());
  return at_c;
}

}  // namespace zonetwin::thermal
