#include "thermal_model/fit/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "thermal_model/fit/dynamics.hpp"
#include "thermal_model/fit/search/solver.hpp"

namespace zonetwin::thermal {
namespace {

// The likeliest first. The more zones there are, the fewer are tried.
constexpr std::array<Start, 3> light_starts{{{0.55, 0.35}, {0.15, 0.7}, {0.3, 0.1}}};
constexpr std::array<Start, 5> heavy_starts{
    {{0.7, 0.25, 2}, {5, 0.5, 3}, {5, 0.5, 0.5}, {20, 0.7, 1}, {0.3, 0.6, 8}}};
constexpr int zones_times_starts = 16;
constexpr int most_iterations = 60;
// With several zones, only the best start goes beyond so many.
constexpr int scouting_iterations = 15;
constexpr int most_prunings = 3;
constexpr double squares_ratio_to_resume = 1.2;
// In chi-square. A free start can soak up errors that lie elsewhere, so it takes clear evidence.
constexpr double start_evidence_per_zone = 20;
constexpr double dead_time_evidence_per_zone = 4;
constexpr double lead_evidence_per_zone = 1;
// With several zones, a heavy element can stand in for a coupling or a flow that is not yet found.
constexpr double heavy_evidence_per_zone = 2;
constexpr double heavy_evidence_among_many = 10;

void fix_at_zero(Unknown& unknown) {
  unknown.value = 0;
  unknown.free = false;
}

bool is_dead_time(const Unknown& unknown) { return unknown.role == Role::dead_time; }

bool is_lead(const Unknown& unknown) { return unknown.role == Role::output_lead; }

bool is_warm(const Unknown& unknown) {
  return unknown.role == Role::start_above_ambient && unknown.value > warm_k;
}

bool is_start(const Unknown& unknown) {
  return unknown.role == Role::start_above_ambient || unknown.role == Role::start_output;
}

bool is_process(const Unknown& unknown) {
  return unknown.role >= Role::process_loss && unknown.role <= Role::process_flow;
}

bool is_far_coupling(const Unknown& unknown) {
  return unknown.role == Role::coupling && unknown.other > unknown.zone + 1;
}

// How many standard deviations from 0 an unknown must be to stay in the plant.
double evidence_needed(const Unknown& unknown) {
  if (is_far_coupling(unknown)) return 3;
  const bool optional = unknown.role == Role::radiation || is_dead_time(unknown) ||
                        is_start(unknown) || is_process(unknown) ||
                        unknown.role == Role::supply_sag;
  return optional ? 2 : 0;
}

double deviation(const Solution& solution, std::size_t i) {
  const std::vector<Unknown>& list = solution.unknowns.list;
  return list[i].free ? list[i].spread * std::sqrt(solution.covariance[i * list.size() + i]) : 0;
}

double total(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

int heavy_zones(const Solution& solution) {
  return static_cast<int>(std::ranges::count_if(solution.unknowns.list, [](const Unknown& unknown) {
    return unknown.role == Role::log_heater_share && unknown.centre > std::log(2 * light_share);
  }));
}

// The zone with the tightest coupling to this one, or -1.
int closest_to(const PlantSpec& plant, int zone) {
  Coupling tightest{-1, zone};
  for (const Coupling& link : plant.couplings) {
    if ((link.a == zone || link.b == zone) && link.w_per_k > tightest.w_per_k) tightest = link;
  }
  return tightest.a + tightest.b - zone;
}

Unknowns best_of_each_zone(const std::vector<Solution>& found) {
  Unknowns mixed = found.front().unknowns;
  for (std::size_t i = 0; i < mixed.list.size(); ++i) {
    const auto squares = [&](const Solution& one) { return one.squares_k2[mixed.list[i].zone]; };
    mixed.list[i] = std::ranges::min_element(found, {}, squares)->unknowns.list[i];
  }
  return mixed;
}

class Search {
 public:
  Search(const Mismatch& mismatch, const FitProgress& progress)
      : mismatch_(mismatch), progress_(progress) {}

  Solution solve_from(const Unknowns& unknowns, std::string_view stage,
                      int iterations = most_iterations) const {
    return solve(mismatch_, unknowns, iterations, [&] {
      if (progress_) progress_(stage);
    });
  }

  // Lags, dead time and the element's weight can stand in for each other, which makes for several
  // minima.
  Solution best_start(Unknowns unknowns) const {
    std::vector<Solution> found = scout(unknowns, light_starts);
    if (std::ranges::any_of(unknowns.list, is_far_coupling)) {
      // A machine need not be a chain, and one that is taken for it gets wrong neighbours.
      found = {solve_from(best_of(found).unknowns, "searching")};
      unknowns.begin_at(light_starts.front());
      for (Unknowns wider : {found.front().unknowns, unknowns}) {
        for (Unknown& unknown : wider.list) unknown.free |= is_far_coupling(unknown);
        found.push_back(solve_from(wider, "looking for more couplings"));
      }
      found = {best_of(std::span(found).last(2))};
    }
    if (mismatch_.zones() > most_zones_fully_coupled) return found.front();
    for (Solution& heavy : scout(scouts() ? found.front().unknowns : unknowns, heavy_starts))
      found.push_back(std::move(heavy));
    if (mismatch_.zones() > 1)
      found.push_back(solve_from(best_of_each_zone(found), "searching", scouting_iterations));
    return solve_from(best_of(found).unknowns, "searching");
  }

  // Melt comes from the zone before, or from the one that a zone is joined to, as a nozzle is to
  // its manifold.
  void try_other_sources(Solution& solution) const {
    Unknowns moved = solution.unknowns;
    bool has_moved = false;
    for (Unknown& flow : moved.list) {
      if (flow.role != Role::process_flow || mismatch_.zones() > most_zones_fully_coupled) continue;
      const int closest = closest_to(solution.unknowns.plant(), flow.zone);
      if (closest == flow.other || closest < 0) continue;
      flow.other = closest;
      flow.value = 0;
      has_moved = flow.free = true;
    }
    if (!has_moved) return;
    std::vector found{solution, solve_from(moved, "following the flow")};
    found.push_back(solve_from(best_of_each_zone(found), "following the flow"));
    solution = best_of(found);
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
  bool scouts() const {
    return mismatch_.zones() > 2 && mismatch_.zones() <= most_zones_fully_coupled;
  }

  std::vector<Solution> scout(Unknowns unknowns, std::span<const Start> starts) const {
    const std::size_t count =
        std::clamp<std::size_t>(zones_times_starts / mismatch_.zones(), 1, starts.size());
    std::vector<Solution> found;
    for (const Start& start : starts.first(count)) {
      unknowns.begin_at(start);
      found.push_back(
          solve_from(unknowns, "searching", scouts() ? scouting_iterations : most_iterations));
    }
    return found;
  }

  Solution best_of(std::span<const Solution> found) const {
    const Solution* best = &found.front();
    for (const Solution& other : found) {
      const double handicap = (scouts() ? heavy_evidence_among_many : heavy_evidence_per_zone) *
                              (heavy_zones(other) - heavy_zones(*best));
      if (worsening(*best, other, mismatch_.bins()) + handicap < 0) best = &other;
    }
    return *best;
  }

  bool adopt(Solution& solution, const Unknowns& fewer, double allowed) const {
    Solution simpler = solve_from(fewer, "simplifying");
    if (worsening(solution, simpler, mismatch_.bins()) > allowed) return false;
    solution = std::move(simpler);
    return true;
  }

  const Mismatch& mismatch_;
  const FitProgress& progress_;
};

std::vector<double> gain_uncertainties(const Solution& solution, const Mismatch& mismatch,
                                       std::span<const double> at_c) {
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
  const std::vector<std::vector<double>> shifts = shifts_without_parts(mismatch, unknowns);
  std::vector<double> result;
  for (const std::vector<double>& slope : slopes) {
    double variance = 0;
    for (std::size_t a = 0; a < causes.size(); ++a) {
      for (std::size_t b = 0; b < causes.size(); ++b) {
        variance +=
            slope[a] * slope[b] * solution.covariance[causes[a] * unknowns.list.size() + causes[b]];
      }
    }
    // The jackknife.
    double disagreement = 0;
    for (const std::vector<double>& shift : shifts) {
      double change = 0;
      for (std::size_t a = 0; a < causes.size(); ++a) change += slope[a] * shift[causes[a]];
      disagreement += change * change * (1 - 1.0 / static_cast<double>(shifts.size()));
    }
    result.push_back(std::sqrt(std::max(variance, disagreement)));
  }
  return result;
}

}  // namespace

Fit fit_plant(std::span<const Recording> logs, const Known& known, const FitProgress& progress) {
  bool resume = std::ranges::any_of(
      logs, [](const Recording& log) { return !log.rows_after_gaps().empty(); });
  Mismatch mismatch(logs, resume);
  const Search search(mismatch, progress);
  Solution solution = search.best_start(Unknowns(logs, known));
  if (resume) {
    Mismatch held(logs, false);
    Solution unbroken = Search(held, progress).solve_from(solution.unknowns, "bridging the gaps");
    resume = total(unbroken.squares_k2) > squares_ratio_to_resume * total(solution.squares_k2);
    if (!resume) {
      mismatch = std::move(held);
      solution = std::move(unbroken);
    }
  }
  search.try_other_sources(solution);
  const bool warm = std::ranges::any_of(solution.unknowns.list, is_warm);
  if (!warm) search.try_without(solution, is_start, start_evidence_per_zone);
  search.try_without(solution, is_dead_time, dead_time_evidence_per_zone);
  if (mismatch.zones() > 2) search.try_without(solution, is_lead, lead_evidence_per_zone);
  double strictness = 1;
  for (int round = 0; round < most_prunings; ++round) {
    if (!search.prune(solution, strictness)) strictness /= 3;
  }
  Fit fit{solution.unknowns.plant(),
          {},
          gain_uncertainties(solution, mismatch, working_temperatures_c(logs)),
          warm,
          resume,
          solution.unknowns.output_lead_s(solution.unknowns.values())};
  for (int log = 0; log < std::ssize(logs); ++log)
    fit.starts.push_back(solution.unknowns.plant(log));
  return fit;
}

std::vector<double> working_temperatures_c(std::span<const Recording> logs) {
  std::vector<double> at_c(logs.front().zones.size());
  for (const Recording& log : logs) {
    for (std::size_t i = 0; i < at_c.size(); ++i)
      at_c[i] += log.zones[i].mean_c() / static_cast<double>(logs.size());
  }
  return at_c;
}

}  // namespace zonetwin::thermal
