// Reads an array of steps, and finds every mistake that does not depend on time.
#pragma once

#include "sim/scenario/steps/bench.hpp"

namespace zonetwin::sim {

// The steps are meant to run on `bench` as it is now, which stays unchanged. Throws InputError.
Script read_script(std::shared_ptr<const Document> document, const Node& steps, const Bench& bench);

// One step, with its paths resolved for this many zones. Throws InputError.
Step read_step(const Node& node, const Shape& shape);

}  // namespace zonetwin::sim
