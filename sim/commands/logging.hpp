#pragma once

namespace zonetwin::sim {

// Standard output is kept for results.
void log_to_standard_error();

// For a server, which a pipe that nobody reads must not stop.
void drop_unread_log_lines();

}  // namespace zonetwin::sim
