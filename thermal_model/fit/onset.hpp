// When, and how far, a plant parts from a log.
#pragma once

#include <optional>

#include "thermal_model/fit/fit.hpp"
#include "thermal_model/fit/replay.hpp"

namespace zonetwin::thermal {

struct Onset {
  int zone = 0;
  double time_s = 0;
  bool is_colder = false;  // the machine, than the plant
};

// The errors' largest mean over a few rows, which no single bad reading decides.
double worst_error_k(const Replay& replay, const Recording& recording, int zone);

// How far off the zone's gain may be, as a share, for the plant to miss the readings as it does. A
// gain is the slope at one temperature, so that error counts against a third of the zone's rise.
double misfit_of_gain(const Replay& replay, const Recording& recording, int zone, double ambient_c);

// Where the first error begins that grows beyond `limit_k`.
std::optional<Onset> first_parting(const Replay& replay, const Recording& recording,
                                   double limit_k);

// A fit spreads its error over the whole log, which hides the cause. This fits the longest start of
// the log that a plant can follow within `tolerance_k`, and sees where that one parts. Nothing if
// there is no such start.
std::optional<Onset> find_onset(const Recording& recording, const Known& known, double tolerance_k,
                                const FitProgress& progress);

}  // namespace zonetwin::thermal
