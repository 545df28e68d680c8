// Finds the files that `run` and `check` are given.
#pragma once

#include <filesystem>
#include <vector>

#include "sim/io/document.hpp"

namespace zonetwin::sim {

enum class FileKind : std::uint8_t { scenario, rail, plant };

// By its keys. Whatever is no rail and no plant counts as a scenario, so a broken one is not
// missed.
FileKind kind_of(const Node& root);

// A file itself, or the JSON files in and below a folder, sorted by name.
std::vector<std::filesystem::path> json_files(const std::filesystem::path& given);

}  // namespace zonetwin::sim
