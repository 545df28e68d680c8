// Keeps a command from writing over what it has read, or two results into one file.
// The ledger is the process's, since inputs are found wherever one file names another.
#pragma once

#include <filesystem>

namespace zonetwin::sim {

void note_input(const std::filesystem::path& file);

// These throw InputError, and pass over an empty name.
void refuse_input(const std::filesystem::path& output);
// Also refuses a folder, and a file that has been claimed before.
void claim_output(const std::filesystem::path& output);
// For CSV, XML and HTML: a JSON name here is most likely a scenario, after a flag that lost its
// value.
void claim_non_json_output(const std::filesystem::path& output);

// Takes an earlier run's result away from an output that has been claimed.
void remove_stale(const std::filesystem::path& output);

}  // namespace zonetwin::sim
