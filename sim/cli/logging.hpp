#pragma once

namespace zonetwin::sim {

// Standard output is kept for results.
void log_to_standard_error();

}  // namespace zonetwin::sim
