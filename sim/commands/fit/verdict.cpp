#include "sim/commands/fit/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "thermal_model/fit/onset.hpp"

namespace zonetwin::sim {
namespace {

using Grade = FitVerdict::Grade;

// A controller holds a zone within about 1 K, and its deviation alarm is some 5 to 15 K off.
struct ErrorLimits {
  double mean_k;
  double worst_k;
};
constexpr ErrorLimits good_limits{1.2, 6};
constexpr ErrorLimits rough_limits{5, 25};
constexpr double poor_share_of_swing = 0.1;
constexpr int most_zones_to_refit = 8;

struct ZoneError {
  Grade grade = Grade::good;
  double mean_k = 0;
  double worst_k = 0;
  const ReplayedLog* log = nullptr;
  int zone = 0;
};

ZoneError error_of(const ReplayedLog& replayed, int zone) {
  const thermal::ZoneRecord& record = replayed.log.recording.zones[zone];
  ZoneError error{Grade::good, replayed.replay.rmse_k[zone],
                  worst_error_k(replayed.replay, replayed.log.recording, zone), &replayed, zone};
  const auto exceeds = [&](ErrorLimits limits) {
    return !(error.mean_k <= limits.mean_k && error.worst_k <= limits.worst_k);
  };
  if (exceeds(good_limits)) error.grade = Grade::rough;
  if (exceeds(rough_limits) ||
      error.mean_k > std::max(good_limits.mean_k,
                              poor_share_of_swing * (record.highest_c() - record.lowest_c())))
    error.grade = Grade::poor;
  return error;
}

ZoneError worst_of(const FitOutcome& outcome) {
  std::vector<ZoneError> errors;
  const auto add = [&](const ReplayedLog& replayed) {
    for (int zone = 0; zone < replayed.log.recording.zone_count(); ++zone)
      errors.push_back(error_of(replayed, zone));
  };
  std::ranges::for_each(outcome.fitted, add);
  if (outcome.validation) add(*outcome.validation);
  // Of two that are poor, the fit explains the prediction.
  return std::ranges::max(errors, {}, [&](const ZoneError& error) {
    const bool is_fitted = !outcome.validation || error.log != &*outcome.validation;
    return std::tuple(error.grade, error.grade == Grade::poor && is_fitted, error.mean_k);
  });
}

std::string advice_on(const thermal::Onset& onset, const Log& log, bool is_prediction) {
  const std::string candidates =
      log.unused_process.empty()
          ? ""
          : fmt::format(" ({} might be it)", in_quotes(log.unused_process.front()));
  return fmt::format(
      "The error begins at about {0:.0f} s, when zone {1} turns {2} than the plant. That suggests "
      "{3}, such as {4}. If a column shows it{5}, add --process; {6}.",
      log.start_s + onset.time_s, onset.zone + 1, onset.is_colder ? "colder" : "warmer",
      is_prediction ? "an input that was not logged, or conditions that the fitted log did not have"
                    : "an input that was not logged",
      onset.is_colder ? "a fan, a door or material" : "shear, another heater or a fan that stops",
      candidates,
      is_prediction ? "otherwise fit both logs together"
                    : fmt::format("otherwise fit the part before with --to {:.0f}s",
                                  log.start_s + onset.time_s));
}

std::string explain_poor(const FitOutcome& outcome, const ZoneError& error,
                         const thermal::Known& known, const thermal::FitProgress& progress) {
  const Log& log = error.log->log;
  const bool is_prediction = outcome.validation && error.log == &*outcome.validation;
  const double tolerance_k =
      std::clamp(error.mean_k / 8, good_limits.mean_k / 2, rough_limits.mean_k);
  // The fit has hardly bent to an error that is brief.
  const bool is_brief = error.worst_k > 6 * error.mean_k;
  const bool refits = !is_prediction && !is_brief && outcome.fitted.size() == 1 &&
                      log.recording.zone_count() <= most_zones_to_refit;
  const std::optional<thermal::Onset> onset =
      refits ? find_onset(log.recording, known, tolerance_k, progress)
             : first_parting(error.log->replay, log.recording, error.worst_k / 2);
  if (onset) return advice_on(*onset, log, is_prediction);
  return "The plant follows the readings poorly from the start. Check the units, that output and "
         "temperature belong together, and that no heat came or went unlogged.";
}

}  // namespace

FitVerdict judge_fit(const FitOutcome& outcome, const thermal::Known& known,
                     const thermal::FitProgress& progress) {
  const ZoneError error = worst_of(outcome);
  const bool has_one_log = outcome.fitted.size() == 1 && !outcome.validation;
  FitVerdict verdict{error.grade,
                     fmt::format("Zone {} is off by {:.2f} K RMS, and by up to {:.1f} K{}.",
                                 error.zone + 1, error.mean_k, error.worst_k,
                                 has_one_log ? "" : ", in " + file_name(error.log->log))};
  if (verdict.grade == Grade::poor) {
    verdict.advice = outcome.fit.gaps_hide_changes ? "The error may come from the gaps alone. Fit "
                                                     "a part without one, with --from and --to."
                                                   : explain_poor(outcome, error, known, progress);
  }
  bool has_gain = false;
  bool has_steady_zone = false;
  double uncertainty = 0;
  for (std::size_t i = 0; i < outcome.settings.size(); ++i) {
    if (!outcome.settings[i]) continue;
    has_gain = true;
    has_steady_zone = has_steady_zone || is_steady(outcome, static_cast<int>(i));
    uncertainty = std::max(uncertainty, outcome.fit.gain_uncertainty[i]);
  }
  if (verdict.grade == Grade::good &&
      (!has_gain || has_steady_zone || uncertainty > doubtful_gain)) {
    verdict.grade = Grade::rough;
    verdict.reason += fmt::format(" But the log says too little about a {}.",
                                  has_steady_zone ? "time constant" : "gain");
  }
  return verdict;
}

}  // namespace zonetwin::sim
