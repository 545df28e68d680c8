// A log's file, as a logger may leave it when it is killed or loses power.
#pragma once

#include <filesystem>

#include "sim/io/csv/csv.hpp"

namespace zonetwin::sim {

// Without the zero bytes of blocks that were never written, or a last line that ends within quotes.
// Throws InputError.
Csv mended_log(std::string bytes, const std::string& name);
Csv read_log_file(const std::filesystem::path& file);

}  // namespace zonetwin::sim
