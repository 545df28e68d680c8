#include "thermal_model/fit/search/first_guess.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <Eigen/Cholesky>

namespace zonetwin::thermal {
namespace {

constexpr double most_steps = 4000;
constexpr double slowest_k_per_s = 1e-4;
constexpr double fastest_k_per_s = 100;

// One zone's running integrals over even steps.
struct Sums {
  std::vector<double> above_k;  // the readings above ambient, not integrated
  std::vector<double> heating_s{0}, above_k_s{0}, cooling_k_s{0}, process_s{0}, process_k_s{0};
};

std::vector<double> resample(const Recording& recording, const ZoneRecord& zone, double step_s,
                             int steps) {
  std::vector<double> values;
  double last_s = 0;
  double last_c = zone.first_c();
  for (std::size_t row = 0; row < recording.time_s.size(); ++row) {
    const double time_s = recording.time_s[row];
    if (std::isnan(zone.temperature_c[row])) continue;
    while (values.size() * step_s < time_s) {
      const double share = (values.size() * step_s - last_s) / (time_s - last_s);
      values.push_back(std::lerp(last_c, zone.temperature_c[row], share));
    }
    last_s = time_s;
    last_c = zone.temperature_c[row];
  }
  values.resize(steps + 1, last_c);
  return values;
}

std::vector<Sums> integrate(const Recording& recording, double ambient_c, double step_s,
                            int steps) {
  std::vector<Sums> zones;
  for (const ZoneRecord& zone : recording.zones) {
    zones.push_back({resample(recording, zone, step_s, steps)});
    for (double& value : zones.back().above_k) value -= ambient_c;
  }
  std::vector<double> highest;
  highest.reserve(recording.process.size());
  for (const std::vector<double>& input : recording.process)
    highest.push_back(std::max(std::ranges::max(input), 1e-9));
  OutputSteps outputs(recording, step_s);
  for (int step = 0; step < steps; ++step) {
    outputs.next();
    // For a guess, all process inputs count as one.
    double level = 0;
    for (std::size_t input = 0; input < highest.size(); ++input)
      level += outputs.levels()[input] / highest[input];
    for (std::size_t i = 0; i < zones.size(); ++i) {
      Sums& sums = zones[i];
      const double above_k_s = (sums.above_k[step] + sums.above_k[step + 1]) / 2 * step_s;
      sums.heating_s.push_back(sums.heating_s.back() + outputs.heating()[i] * step_s);
      sums.above_k_s.push_back(sums.above_k_s.back() + above_k_s);
      sums.cooling_k_s.push_back(sums.cooling_k_s.back() + outputs.cooling()[i] * above_k_s);
      sums.process_s.push_back(sums.process_s.back() + level * step_s);
      sums.process_k_s.push_back(sums.process_k_s.back() + level * above_k_s);
    }
  }
  return zones;
}

// Tries one delay after another. The balance is taken over windows, which averages the noise out.
std::optional<ZoneGuess> regress(const std::vector<Sums>& zones, int zone, double step_s) {
  const Sums& own = zones[zone];
  const Sums& left = zones[std::max(zone - 1, 0)];
  const Sums& right = zones[std::min<std::size_t>(zone + 1, zones.size() - 1)];
  const int steps = static_cast<int>(own.above_k.size()) - 1;
  const int window = std::max(1, steps / 50);
  std::optional<ZoneGuess> best;
  double least = 0;
  for (int delay = 0; delay <= steps / 6; delay += 1 + delay / 3) {
    Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(6, 6);
    Eigen::VectorXd moment = Eigen::VectorXd::Zero(6);
    Eigen::VectorXd terms(6);
    for (int from = 0; from + window <= steps; from += 1 + window / 4) {
      const auto over = [&](const std::vector<double>& sum, int back) {
        return sum[std::max(from + window - back, 0)] - sum[std::max(from - back, 0)];
      };
      const double above = over(own.above_k_s, 0);
      terms << over(own.heating_s, delay), -above, -over(own.cooling_k_s, 0),
          over(left.above_k_s, 0) + over(right.above_k_s, 0) - 2 * above, over(own.process_s, 0),
          over(own.process_k_s, 0);
      normal += terms * terms.transpose();
      moment += terms * over(own.above_k, 0);
    }
    normal.diagonal() *= 1 + 1e-6;
    const Eigen::VectorXd rates = normal.ldlt().solve(moment);
    const double unexplained = -rates.dot(moment);
    if (!(rates[0] > 0 && unexplained < least)) continue;
    least = unexplained;
    const double per_s = std::clamp(rates[1] + std::max(rates[3], 0.0), 0.1 / (steps * step_s),
                                    0.5 / ((delay + 1) * step_s));
    best = {std::clamp(rates[0], slowest_k_per_s, fastest_k_per_s), 1 / per_s,
            (delay + 1) * step_s};
  }
  return best;
}

}  // namespace

std::vector<ZoneGuess> first_guess(std::span<const Recording> logs,
                                   std::span<const double> ambient_c) {
  std::vector<std::optional<ZoneGuess>> found(logs.front().zones.size());
  std::vector<double> widest_k(found.size(), -1);
  for (std::size_t log = 0; log < logs.size(); ++log) {
    const Recording& recording = logs[log];
    const int steps =
        std::lround(std::clamp(recording.duration_s() / recording.interval_s(), 50.0, most_steps));
    const double step_s = recording.duration_s() / steps;
    const std::vector<Sums> sums = integrate(recording, ambient_c[log], step_s, steps);
    for (int i = 0; i < recording.zone_count(); ++i) {
      const double swing_k = recording.zones[i].highest_c() - recording.zones[i].lowest_c();
      const std::optional<ZoneGuess> guess = regress(sums, i, step_s);
      if (!guess || swing_k <= widest_k[i]) continue;
      found[i] = guess;
      widest_k[i] = swing_k;
    }
  }
  const double duration_s = logs.front().duration_s();
  const auto typical = [&](double ZoneGuess::*field, double otherwise) {
    std::vector<double> values;
    for (const auto& guess : found) {
      if (guess) values.push_back(*guess.*field);
    }
    return values.empty() ? otherwise : median(values);
  };
  const ZoneGuess usual{typical(&ZoneGuess::rise_k_per_s, 200 / duration_s),
                        typical(&ZoneGuess::time_constant_s, duration_s / 2),
                        typical(&ZoneGuess::delay_s, duration_s / 50)};
  std::vector<ZoneGuess> guesses;
  guesses.reserve(found.size());
  for (const auto& guess : found) guesses.push_back(guess.value_or(usual));
  return guesses;
}

}  // namespace zonetwin::thermal
