#include "thermal_model/fit/onset.hpp"

#include <algorithm>
#include <cmath>

namespace zonetwin::thermal {
namespace {

// Simulated less measured, as running means. A row without a reading has the one before.
std::vector<double> smooth_errors_k(const Replay& replay, const Recording& recording, int zone) {
  constexpr double weight = 0.25;
  std::vector<double> errors_k;
  errors_k.reserve(recording.time_s.size());
  double mean_k = 0;
  for (std::size_t row = 0; row < recording.time_s.size(); ++row) {
    const double error_k =
        replay.temperature_c[zone][row] - recording.zones[zone].temperature_c[row];
    if (!std::isnan(error_k)) mean_k += weight * (error_k - mean_k);
    errors_k.push_back(mean_k);
  }
  return errors_k;
}

}  // namespace

double worst_error_k(const Replay& replay, const Recording& recording, int zone) {
  const auto [low, high] = std::ranges::minmax(smooth_errors_k(replay, recording, zone));
  return std::max(-low, high);
}

double misfit_of_gain(const Replay& replay, const Recording& recording, int zone,
                      double ambient_c) {
  const ZoneRecord& record = recording.zones[zone];
  const double rise_k =
      std::max(record.highest_c(), ambient_c + 1) - std::min(record.lowest_c(), ambient_c);
  return worst_error_k(replay, recording, zone) / (rise_k / 3);
}

std::optional<Onset> first_parting(const Replay& replay, const Recording& recording,
                                   double limit_k) {
  std::optional<Onset> first;
  for (int zone = 0; zone < recording.zone_count(); ++zone) {
    const std::vector<double> errors_k = smooth_errors_k(replay, recording, zone);
    auto at = std::ranges::find_if(errors_k, [&](double k) { return std::abs(k) > limit_k; });
    if (at == errors_k.end()) continue;
    const bool is_colder = *at > 0;
    while (at != errors_k.begin() && (is_colder ? *at : -*at) > limit_k / 5) --at;
    const double time_s = recording.time_s[at - errors_k.begin()];
    if (!first || time_s < first->time_s) first = {zone, time_s, is_colder};
  }
  return first;
}

std::optional<Onset> find_onset(const Recording& recording, const Known& known, double tolerance_k,
                                const FitProgress& progress) {
  constexpr int halvings = 5;
  std::optional<PlantSpec> followed;
  double fits_s = 0;
  double fails_s = recording.duration_s();
  for (int i = 0; i < halvings; ++i) {
    const double end_s = (fits_s + fails_s) / 2;
    std::optional<Recording> start = recording.between(0, end_s);
    if (!start) break;
    start->output_lead_s = recording.output_lead_s;
    PlantSpec plant = fit_plant(*start, known, progress).plant;
    const Replay tried = replay(plant, *start);
    // A fit may bend to the first of the error, and still have a small mean.
    const bool fits = std::ranges::max(tried.rmse_k) <= tolerance_k &&
                      !first_parting(tried, *start, 3 * tolerance_k);
    (fits ? fits_s : fails_s) = end_s;
    if (fits) followed = std::move(plant);
  }
  if (!followed) return std::nullopt;
  return first_parting(replay(*followed, recording), recording, 5 * tolerance_k);
}

}  // namespace zonetwin::thermal
