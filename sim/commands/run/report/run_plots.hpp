// The plots of one run, as HTML.
#pragma once

#include "sim/commands/run/report/run_record.hpp"
#include "sim/scenario/steps/player.hpp"

namespace zonetwin::sim {

// The most telling ones that fit into about `budget_bytes`, and a note on what is left out.
std::string run_plots_html(const RunRecord& record, const Rail& rail,
                           const std::optional<Failure>& failure, std::size_t budget_bytes);

}  // namespace zonetwin::sim
