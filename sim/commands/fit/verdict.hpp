// How far a fitted plant can be trusted, and what a poor one suggests.
#pragma once

#include "sim/commands/fit/outcome.hpp"

namespace zonetwin::sim {

// It needs all but the notes. A poor fit takes some more fits to explain.
FitVerdict judge_fit(const FitOutcome& outcome, const thermal::Known& known,
                     const thermal::FitProgress& progress);

}  // namespace zonetwin::sim
